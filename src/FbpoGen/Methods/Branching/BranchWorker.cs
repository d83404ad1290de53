using System.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>Runs the tasks of a <see cref="BranchEngine"/> on one thread.</summary>
internal sealed class BranchWorker(Evaluator evaluator) : ITaskWorker
{
    // A path that starts with one of these names no region. The budget for a local search comes next.
    private const long SuffixMark = -1, PolishMark = -2;

    private readonly RowTable _table = evaluator.Table;
    private readonly TreeSearch _search = new(evaluator);
    private readonly LeafReader _reader = new(evaluator);
    private readonly SuffixBounds _bounds = new(evaluator.Table.Singles.Length);

    /// <summary>The whole of a suffix, begun with a local search.</summary>
    public static Subtask SuffixTask(long budget) => new([SuffixMark, budget], 1);

    /// <summary>A local search on the problem itself. It covers no region, so it has no share.</summary>
    public static Subtask PolishTask(long budget, long seed, int[] choices) =>
        new([PolishMark, budget, seed, .. Array.ConvertAll(choices, outcome => (long)outcome)], 0);

    /// <summary>Whether a saved task is of a kind that its stage has, and names only outcomes that exist.</summary>
    public static bool IsTaskOf(Stage stage, Subtask task, RowTable table)
    {
        int[][] steps = [.. table.Levels.SelectMany(level => level.Steps)];
        bool AreOutcomes(long[] choices) =>
            choices.Length <= steps.Length && choices.Zip(steps).All(next => next.First >= 0 && next.First < next.Second.Length);
        bool polishes = !stage.IsAuxiliary && stage.Facts.Length < table.Plan.Suffixes;
        return task.Path switch
        {
            [PolishMark, >= 0 and <= BranchEngine.LongestPolish, _, .. var choices] =>
                polishes && choices.Length == steps.Length && AreOutcomes(choices),
            [SuffixMark, >= 0 and <= BranchEngine.LongestPolish] => stage.IsAuxiliary,
            [>= 0 and long floor, .. var cursor] => !polishes && floor <= steps.Length && AreOutcomes(cursor),
            _ => false,
        };
    }

    public TaskOutcome Run(TaskOrder order)
    {
        (long work, long nodes, long fallbacks) = (evaluator.Meter.Work, _search.Nodes, _reader.ExactFallbacks);
        int steps = _table.Singles.Length, from = order.Facts.Length < _table.Plan.Suffixes ? steps - order.Facts.Length - 1 : 0;
        _bounds.Fill(_table.Singles, steps, Array.ConvertAll(order.Facts, fact => (long)fact));
        (Candidate? better, IReadOnlyList<Region> rest) =
            order.Task.Path[0] == PolishMark ? (Polish(order), []) : from > 0 ? SolveSuffix(order, from) : Solve(order);
        return new TaskOutcome(
            better,
            [.. rest.Select(region => region.ToTask(_table.Levels, from))],
            evaluator.Meter.Work - work,
            _search.Nodes - nodes,
            _reader.ExactFallbacks - fallbacks);
    }

    private Candidate? Polish(TaskOrder order)
    {
        long[] path = order.Task.Path;
        Candidate? found =
            _reader.SearchFrom(Array.ConvertAll(path[3..], outcome => (int)outcome), seed: (ulong)path[2], budget: path[1]);
        return found?.Value > order.Incumbent ? found : null;
    }

    // Only the value of a suffix matters, and only as an upper bound, so its candidates have no selections.
    private (Candidate?, IReadOnlyList<Region>) SolveSuffix(TaskOrder order, int from)
    {
        long[] path = order.Task.Path;
        long best = (long)order.Incumbent;
        if (path is [SuffixMark, > 0] && _table.Levels[0].Limits is null)
        {
            var search = new StepSearch(evaluator, from, new int[_table.Plan.Steps], seed: 0);
            search.Run(path[1]);
            best = Math.Max(best, search.BestValue);
        }

        Region region = Region.Of(path[0] == SuffixMark ? Region.Whole : order.Task);
        IReadOnlyList<Region> rest = _search.Search(region, from, _bounds, best + 1, order.Budget, judge: null);
        return (_search.Need - 1 > order.Incumbent ? new Candidate(_search.Need - 1, []) : null, rest);
    }

    private (Candidate?, IReadOnlyList<Region>) Solve(TaskOrder order)
    {
        Candidate? better = null;
        BigInteger incumbent = order.Incumbent;
        long Need() => _table.Need(order.Goal.Target(incumbent));
        long Judge(Rows rows, int at, long value)
        {
            Candidate candidate = _reader.ReadBest(_search.Choices, rows, at, value);
            if (candidate.Value > incumbent)
                (better, incumbent) = (candidate, candidate.Value);
            return Need();
        }

        IReadOnlyList<Region> rest = _search.Search(Region.Of(order.Task), 0, _bounds, Need(), order.Budget, Judge);
        return (better, rest);
    }
}
