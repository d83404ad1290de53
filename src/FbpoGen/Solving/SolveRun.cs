using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// One solve, part by part. Its values are the formulation's, and it has an answer at every moment, which is valid unless it breaks a
/// constraint.
/// </summary>
internal sealed class SolveRun(IFormulation formulation, Sense sense, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
{
    private const string Restarted =
        "Some of the checkpoint's search cannot be taken up here. That much starts again, from the best selection saved.";

    private static readonly TimeSpan BoundTimePerReport = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan BoundTimeAtStop = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan ClimbTimeAtStop = TimeSpan.FromMilliseconds(150);

    private Rational _constant;
    private TimeSpan _lastReported;
    private (Rational Value, Assignment Assignment)? _reported;
    private byte[] _split = [];
    private string? _paceWarning;

    // Once this is set, the formulation holds a selection that may be better than the parts' own.
    private bool _hasClimbed;

    // The easiest first. Null until presolve and planning are done.
    private PartRun[]? _parts;

    public bool IsComplete => _parts?.All(part => part.IsComplete) ?? false;

    /// <summary>Null when the solve was stopped before it had parts, or some part has no valid selection yet.</summary>
    public Rational? Value => _parts?.All(part => part.HasSelection) == true ? (Rational?)Total(part => part.Value) : null;

    public Rational Bound => _parts is null ? formulation.IntervalBound() : Total(part => part.Bound);

    private double ShareDone => IsComplete ? 1 : _parts?[^1].ShareDone ?? 0;

    private PartPlan? Hardest => _parts?.LastOrDefault()?.Plan;

    private SolveMethod Method => Hardest?.Method ?? SolveMethod.Enumerate;

    /// <summary>Presolves and plans, unless the solve is stopped first.</summary>
    public bool TryPrepare()
    {
        try
        {
            (_constant, IReadOnlyList<IPart> parts) = Split();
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
        ConstraintCount = _parts!.Sum(part => part.Plan.Constraints),
        EstimatedSeconds = Math.Min(double.MaxValue, _parts!.Sum(part => part.Plan.Seconds)),
        Warning = Hardest is { } plan ? Reach.Certain(plan) ?? Reach.Estimated(plan, options.Method, options.TimeLimit) : null,
    };

    /// <exception cref="InfeasibleException">No selection meets the constraints.</exception>
    public void Execute()
    {
        // A place that cannot be written to should show now. A file that was loaded is left until its stages are checked.
        if (checkpoint?.IsResumed != true)
            Save();
        Report();

        // Every part gets a guess before any is searched, so that a stop leaves none of them at its start.
        foreach (PartRun part in _parts!)
            part.Guess();
        foreach (PartRun part in _parts)
        {
            // Only the hardest part may leave a gap. The others are final by then, so the gap is that of the whole objective.
            Goal goal = part == _parts[^1] && options.RelativeGap > 0
                ? new Goal(
                    Exact.FromDouble(options.RelativeGap), Exact.Reduce((Total(next => next.Value) - part.Value) / part.Part.Unit))
                : Goal.Optimum;
            part.Search(goal, ObserverOf(part));
            if (part is { IsComplete: true, HasSelection: false })
            {
                Save();
                throw new InfeasibleException([]);
            }
        }

        PartRun[] unproved = Array.FindAll(_parts, part => part.WantsMoreTime);
        for (int next = 0; next < unproved.Length && !stop.IsSet; next++)
            unproved[next].KeepImproving(sharers: unproved.Length - next, ObserverOf(unproved[next]));

        PartRun[] unfinished = Array.FindAll(_parts, part => !part.IsComplete);
        foreach (PartRun part in unfinished)
            part.CatchUpOnBounds(BoundTimeAtStop / unfinished.Length);
        Climb();
        Save();
        foreach (PartRun part in unfinished)
            part.TightenBound(BoundTimeAtStop / unfinished.Length);
    }

    /// <summary>
    /// Improves an answer that is not proved optimal by best responses. After a stop, this gets a little time of its own.
    /// </summary>
    public void Climb()
    {
        IPart[]? unproved = _parts?.Where(part => part.Value < part.Bound).Select(part => part.Part).ToArray();
        if (unproved is [])
            return;
        Publish();
        _hasClimbed = true;
        if (!stop.IsSet)
            formulation.Improve(unproved, options.Width, stop);
        if (stop.IsSet)
            formulation.Improve(unproved, options.Width, StopSignal.After(ClimbTimeAtStop));
    }

    public Assignment BestAssignment()
    {
        if (!_hasClimbed)
            Publish();
        return formulation.ToAssignment();
    }

    /// <summary>A value of the formulation as one of the user's objective, or the other way round.</summary>
    public Rational ToObjective(Rational value) => Exact.Reduce(sense.GainOf(value));

    public SolveProgress Progress(Rational value, Rational bound, Assignment? best) => new()
    {
        Elapsed = stop.Elapsed,
        ExactValue = ToObjective(value),
        ExactBound = ToObjective(bound),
        ShareDone = ShareDone,
        Best = best is not null && options.ReportsSelections ? new(best, Statistics()) : null,
        Warning = Warning(),
    };

    public SolveStatistics Statistics() => new()
    {
        Elapsed = stop.Elapsed,
        Method = Method,
        UsedGeneratedSolver = Hardest?.IsGenerated ?? false,
        Nodes = _parts?.Sum(part => part.Nodes) ?? 0,
        ExactFallbacks = _parts?.Sum(part => part.ExactFallbacks) ?? 0,
        CheckpointError = checkpoint?.Error,
        Warning = Warning(),
    };

    // A saved search is of the parts that were saved with it, whatever presolve makes of the model now.
    private (Rational Constant, IReadOnlyList<IPart> Parts) Split()
    {
        bool hasSearchInFormat1 = checkpoint is { IsFactorized: not null, Split: [] };
        (Rational, IReadOnlyList<IPart>) split = formulation.Split(isFirstEdition: hasSearchInFormat1, stop);
        if (checkpoint is null)
            return split;
        _split = Wire.ToBytes(formulation.WriteSplit);
        if (checkpoint.Split is [] || checkpoint.Split.AsSpan().SequenceEqual(_split))
            return split;
        try
        {
            if (formulation.ReadSplit(checkpoint.Split, stop) is { } saved)
                (split, _split) = (saved, checkpoint.Split);
            return split;
        }
        catch (Exception error) when (Wire.IsBadData(error))
        {
            throw checkpoint.Damaged();
        }
    }

    private string? Warning()
    {
        if (checkpoint?.Error is { } error)
            return error;
        if (Hardest is null)
            return null;
        if (checkpoint is not null && (checkpoint.HasUnclaimed || _parts!.Any(part => part.IsRestarted)))
            return Restarted;
        if (IsComplete)
            return null;
        if (Reach.Certain(Hardest) is { } certain)
            return certain;

        // The pace wavers. Its first warning is kept word for word while there is cause for one, so that it is shown only once.
        string? measured = _parts!.Select(part => part.PaceWarning).FirstOrDefault(warning => warning is not null);
        return measured is null ? null : _paceWarning ??= measured;
    }

    private void Publish()
    {
        foreach (PartRun part in _parts ?? [])
            part.Publish();
    }

    private Rational Total(Func<PartRun, Rational> share) => Exact.Reduce(_constant + Exact.Sum(_parts!, share));

    private Action? ObserverOf(PartRun part) => options.Progress is null && checkpoint is null ? null : () => Observe(part);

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
        if (options.Progress is not { } progress || Value is not { } value)
            return;
        if (options.ReportsSelections && _reported?.Value != value)
            _reported = (value, BestAssignment());
        progress.Report(Progress(value, Bound, _reported?.Assignment));
        _lastReported = stop.Elapsed;
    }

    private void Save() => checkpoint?.Save(BestAssignment(), _split, _parts!.Select(part => part.Saved).OfType<SavedPart>());
}
