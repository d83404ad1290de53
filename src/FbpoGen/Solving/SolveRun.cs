using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>One solve, part by part. Its values are the formulation's, and it has a valid answer at every moment.</summary>
internal sealed class SolveRun(IFormulation formulation, Sense sense, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
{
    private const string Restarted =
        "Some of the checkpoint's search cannot be taken up here. That much starts again, from the best selection saved.";

    private static readonly TimeSpan BoundTimePerReport = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan BoundTimeAtStop = TimeSpan.FromMilliseconds(60);

    private Rational _constant;
    private TimeSpan _lastReported;

    // The easiest first. Null until presolve and planning are done.
    private PartRun[]? _parts;

    public bool IsComplete => _parts?.All(part => part.IsComplete) ?? false;

    /// <summary>Null when the solve was stopped before it had parts.</summary>
    public Rational? Value => _parts is null ? null : (Rational?)Total(part => part.Value);

    public Rational Bound => _parts is null ? formulation.IntervalBound() : Total(part => part.Bound);

    private double ShareDone => IsComplete ? 1 : _parts?[^1].ShareDone ?? 0;

    private PartPlan? Hardest => _parts?.LastOrDefault()?.Plan;

    private SolveMethod Method => Hardest?.Method ?? SolveMethod.Enumerate;

    private string? Warning =>
        Hardest is null ? null
        : checkpoint is not null && (checkpoint.HasUnclaimed || _parts!.Any(part => part.Record!.IsRestarted)) ? Restarted
        : Reach.Warning(Hardest, options.Method);

    /// <summary>Presolves and plans, unless the solve is stopped first.</summary>
    public bool TryPrepare()
    {
        try
        {
            (_constant, IReadOnlyList<IPart> parts) = formulation.Split(stop);
            _parts = [.. parts.Select(part => new PartRun(part, checkpoint, options, stop)).OrderBy(part => part.Plan.Seconds)];
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    public SolvePlan Describe() => new()
    {
        Parts = [.. _parts!.Select(part => part.Plan.Blocks)],
        Method = Method,
        EstimatedSeconds = Math.Min(double.MaxValue, _parts!.Sum(part => part.Plan.Seconds)),
        Warning = Warning,
    };

    public void Execute()
    {
        // A place that cannot be written to should fail now. A file that was loaded is left until its stages are checked.
        if (checkpoint?.Best is null)
            Save();
        Report();

        // Every part gets a guess before any is searched, so that a stop leaves none of them at its start.
        foreach (PartRun part in _parts!)
            part.Guess();
        foreach (PartRun part in _parts)
        {
            // Only the hardest part may leave a gap. The others are final by then, so the gap is that of the whole objective.
            Goal goal = part == _parts[^1] && options.RelativeGap > 0
                ? new Goal(Exact.FromDouble(options.RelativeGap), Exact.Reduce((Value!.Value - part.Value) / part.Unit))
                : Goal.Optimum;
            part.Search(goal, options.Progress is null && checkpoint is null ? null : () => Observe(part));
        }

        Save();
        PartRun[] unfinished = Array.FindAll(_parts, part => !part.IsComplete);
        foreach (PartRun part in unfinished)
            part.TightenBound(BoundTimeAtStop / unfinished.Length);
    }

    public Assignment BestAssignment()
    {
        foreach (PartRun part in _parts ?? [])
            part.Publish();
        return formulation.ToAssignment();
    }

    /// <summary>A value of the formulation as one of the user's objective, or the other way round.</summary>
    public Rational ToObjective(Rational value) => Exact.Reduce(sense == Sense.Maximize ? value : -value);

    public SolveProgress Progress(Rational value, Rational bound) => new()
    {
        Elapsed = stop.Elapsed,
        ExactValue = ToObjective(value),
        ExactBound = ToObjective(bound),
        ShareDone = ShareDone,
        Warning = Warning,
    };

    public SolveStatistics Statistics() => new()
    {
        Elapsed = stop.Elapsed,
        Method = Method,
        UsedGeneratedSolver = Hardest?.IsGenerated ?? false,
        Nodes = _parts?.Sum(part => part.Nodes) ?? 0,
        ExactFallbacks = _parts?.Sum(part => part.ExactFallbacks) ?? 0,
        Warning = Warning,
    };

    private Rational Total(Func<PartRun, Rational> share) => Exact.Reduce(_constant + Exact.Sum(_parts!, share));

    private void Observe(PartRun running)
    {
        if (checkpoint?.Age >= options.CheckpointInterval)
            Save();
        if (options.Progress is null || stop.IsSet || stop.Elapsed - _lastReported < TaskRunner.ObserveEvery * 0.75)
            return;
        running.TightenBound(BoundTimePerReport);
        Report();
    }

    private void Report()
    {
        options.Progress?.Report(Progress(Value!.Value, Bound));
        _lastReported = stop.Elapsed;
    }

    private void Save() => checkpoint?.Save(BestAssignment(), _parts!.Select(part => part.Record!.Saved).OfType<SavedPart>());
}
