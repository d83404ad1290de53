using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Searching;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>One solve of a draft, part by part. Its values are the draft's, and it has a valid answer at every moment.</summary>
internal sealed class SolveRun(Draft draft, ulong[][] start, SolveOptions options, StopSignal stop)
{
    private Rational _constant;

    // The easiest first. Null until presolve and planning are done.
    private PartRun[]? _parts;

    public bool IsComplete => _parts?.All(part => part.IsComplete) ?? false;

    public Rational Value => _parts is null ? draft.Evaluate(start) : Total(part => part.Value);

    public Rational Bound => _parts is null ? draft.IntervalBound() : Total(part => part.Bound);

    private PartPlan? Hardest => _parts?.LastOrDefault()?.Plan;

    private string? Warning => Hardest is null ? null : Reach.Warning(Hardest, options.Method);

    public void Execute(ChainLayout? chain)
    {
        // Workers take only data, so they cannot run a generated chain, and all must follow one plan.
        if (!TryPrepare(options.Cluster is null ? chain : null))
            return;

        Checkpoint? checkpoint = Checkpoint.Open(options, WriteProblem);
        for (int p = 0; checkpoint is not null && p < _parts!.Length; p++)
            _parts[p].Resume(checkpoint, p);

        // Every part gets a guess before any is searched, so that a stop leaves none of them at its start.
        Report();
        foreach (PartRun part in _parts!)
            part.Guess();
        foreach (PartRun part in _parts)
        {
            // Only the hardest part may leave a gap. The others are final by then, so the gap is that of the whole objective.
            Goal goal = part == _parts[^1] && options.RelativeGap > 0
                ? new Goal(Exact.FromDouble(options.RelativeGap), Exact.Reduce((Value - part.Value) / part.Part.Unit))
                : Goal.Optimum;
            part.Search(goal, options.Progress is null ? null : Report);
        }

        checkpoint?.Save();
        PartRun[] unfinished = Array.FindAll(_parts, part => !part.IsComplete);
        foreach (PartRun part in unfinished)
            part.TightenBound(TimeSpan.FromMilliseconds(60) / unfinished.Length);
    }

    public ulong[][] Selections()
    {
        ulong[][] selections = [.. start];
        foreach (PartRun part in _parts ?? [])
            part.Part.Expand(part.Best, selections);
        return selections;
    }

    public SolveProgress Progress() => new()
    {
        Elapsed = stop.Elapsed,
        Value = draft.ToObjective(Value),
        Bound = draft.ToObjective(Bound),
        ShareDone = IsComplete ? 1 : _parts?[^1].ShareDone ?? 0,
        Warning = Warning,
    };

    public SolveStatistics Statistics() => new()
    {
        Elapsed = stop.Elapsed,
        Method = Hardest?.Method ?? SolveMethod.Enumerate,
        UsedGeneratedSolver = Hardest?.IsGenerated ?? false,
        Nodes = _parts?.Sum(part => part.Nodes) ?? 0,
        ExactFallbacks = _parts?.Sum(part => part.ExactFallbacks) ?? 0,
        Warning = Warning,
    };

    private Rational Total(Func<PartRun, Rational> share) => Exact.Reduce(_constant + Exact.Sum(_parts!, share));

    private void WriteProblem(BinaryWriter writer)
    {
        writer.WriteRatio(draft.ToObjective(_constant));
        writer.WriteList(_parts!, (to, part) =>
        {
            to.WriteRatio(draft.ToObjective(part.Part.Unit));
            ProblemWire.Write(to, part.Part.Problem);
        });
    }

    private void Report() => options.Progress?.Report(Progress());

    private bool TryPrepare(ChainLayout? chain)
    {
        try
        {
            (_constant, IReadOnlyList<Part> parts) = Presolved.Of(draft, stop);
            PartRun RunOf(Part part) =>
                new(part, Planner.Plan(part.Problem, options.Method, chain, stop), part.Restrict(start), options, stop);
            _parts = [.. parts.Select(RunOf).OrderBy(part => part.Plan.Seconds)];
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
