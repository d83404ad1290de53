namespace FbpoGen.Scheduling;

/// <summary>One part of a solve, ready to be searched.</summary>
/// <param name="Number">Its number in the checkpoint.</param>
/// <param name="Engine">Its engine.</param>
/// <param name="Seconds">Its estimated time on one core.</param>
/// <param name="WriteRecipe">Writes what a worker makes the same engine from.</param>
internal sealed record PartJob(int Number, IEngine Engine, double Seconds, Action<BinaryWriter> WriteRecipe);

/// <summary>Runs one part's stages here or on a cluster, and keeps its checkpoint up to date.</summary>
internal sealed class PartDriver : IDisposable
{
    // A briefer part would be solved before it had reached a worker.
    private const double SecondsWorthSending = 0.005;

    private readonly PartJob _job;
    private readonly Checkpoint? _checkpoint;
    private readonly IStageRunner _runner;

    /// <param name="job">The part.</param>
    /// <param name="checkpoint">The solve's checkpoint, if it has one.</param>
    /// <param name="options">The solve's options.</param>
    /// <param name="stop">Ends a stage early.</param>
    /// <param name="observe">Called on the caller's thread a few times a second, with the stage as it stands.</param>
    public PartDriver(PartJob job, Checkpoint? checkpoint, SolveOptions options, StopSignal stop, Action<Stage>? observe)
    {
        (_job, _checkpoint) = (job, checkpoint);
        if (checkpoint is not null)
            observe += stage => checkpoint.Note(job.Number, stage);
        _runner = options.Cluster is { } cluster && job.Seconds >= SecondsWorthSending && !stop.IsSet
            ? cluster.CreateRunner(Wire.ToBytes(job.WriteRecipe), Wire.Fingerprint(job.Engine.WriteLayout), stop, observe)
            : new TaskRunner(job.Engine, options.Threads ?? Environment.ProcessorCount, stop, observe);
    }

    public long Nodes => _runner.Nodes;

    public long ExactFallbacks => _runner.ExactFallbacks;

    /// <summary>The stage to start from: the saved one, or else the engine's first.</summary>
    public Stage Begin(Candidate best) => _checkpoint?.Begin(_job.Number, _job.Engine, best) ?? _job.Engine.Begin(best);

    /// <inheritdoc cref="IStageRunner.Run"/>
    public Stage Run(Stage stage, Goal goal, bool isBrief)
    {
        Stage ended = _runner.Run(stage, goal, isBrief);
        _checkpoint?.Note(_job.Number, ended);
        return ended;
    }

    public void Dispose() => (_runner as IDisposable)?.Dispose();
}
