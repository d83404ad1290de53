using System.Collections.Concurrent;
using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Branch and bound on a dense table, for two or more blocks. Auxiliary stages solve ever longer suffixes of the outermost
/// block on their own, and each optimum is a fact that bounds all later stages. The last stage solves the problem.
/// </summary>
internal sealed class BranchEngine(BranchPlan plan, VectorWidth width) : IEngine
{
    public const long LongestPolish = 60_000_000_000;

    private const long PolishAfter = 50_000_000;

    // Shorter suffixes are solved sooner than a local search could help.
    private const int ShortestSeededSuffix = 10;

    private readonly ConcurrentDictionary<(int From, int To), long> _chunks = new();
    private readonly object _gate = new();
    private volatile RowTable? _table;

    // About the work of trying every move of a local search once.
    private long SweepCost => 2L * plan.Rows * (plan.Lanes.RowCost + plan.Lanes.LimitsCost);

    public Candidate Guess(Candidate start, StopSignal stop)
    {
        if (CreateEvaluator(stop) is not { } evaluator)
            return start;
        long budget = (long)Math.Min(plan.Nanoseconds / 50, Math.Clamp(20 * SweepCost, 10_000_000, 1_000_000_000));
        return start.OrBetter(new LeafReader(evaluator).SearchFrom(evaluator.Table.ChoicesOf(start), seed: 0, budget));
    }

    public Stage Begin(Candidate best) => Next(0, [], best, lastWork: 0);

    public Stage? Advance(Stage stage, Candidate best)
    {
        if (!stage.IsAuxiliary)
            return IsLast(stage) ? null : Next(stage.Index + 1, stage.Facts, best, lastWork: PolishAfter);

        // Once the suffixes grow costly, the selection gets a share of the time too. Far from a proof, that is what counts.
        BigInteger[] facts = [.. stage.Facts, stage.Incumbent.Value];
        if (stage.Work < PolishAfter || facts.Length == plan.Suffixes || _table is not { } table)
            return Next(stage.Index + 1, facts, best, stage.Work);
        long work = Math.Min(LongestPolish, stage.Work / (table.Singles.Length - facts.Length > 30 ? 2 : 50));
        int count = (int)Math.Clamp(work / Math.Max(10_000_000, 4000 * SweepCost), 1, 256);
        int[] choices = table.ChoicesOf(best);
        return new Stage(stage.Index + 1, facts, best, [
            .. Enumerable.Range(0, count).Select(k => BranchWorker.PolishTask(work / count, 256L * stage.Index + k, choices))]);
    }

    public Stage? Resume(Stage saved)
    {
        static bool Fits(BigInteger value) => BigInteger.Abs(value) <= RowTable.Unbounded;
        bool isSound = saved.Facts.Length + (saved.IsAuxiliary ? 1 : 0) <= plan.Suffixes
            && Array.TrueForAll(saved.Facts, Fits)
            && (!saved.IsAuxiliary || Fits(saved.Incumbent.Value));

        // There is no table only if the solve is stopped, and then no task will run.
        return isSound && (_table is not { } table || saved.Open.All(task => BranchWorker.IsTaskOf(saved, task, table)))
            ? saved
            : null;
    }

    public ITaskWorker CreateWorker(StopSignal stop) =>
        CreateEvaluator(stop) is { } evaluator ? new BranchWorker(evaluator) : new Stopped();

    /// <summary>
    /// The longest solved suffix, plus the steps before it in chunks that are as long as the allowance can solve.
    /// </summary>
    public BigInteger Bound(Stage stage, Candidate best, BigInteger proved, TimeSpan allowance)
    {
        if (_table is not { } table)
            return proved;

        int head = table.Singles.Length - stage.Facts.Length;
        long tail = stage.Facts.Length == 0 ? 0 : (long)stage.Facts[^1], bound = table.ConstantBound + table.Singles[..head].Sum();
        if (allowance > TimeSpan.Zero)
        {
            var search = new TreeSearch(new Evaluator(table, new WorkMeter(StopSignal.After(allowance))));
            for (int length = 4; length < head + 2 && SumOfChunks(table, search, head, length) is { } sum; length += 2)
                bound = Math.Min(bound, sum);
        }

        return BigInteger.Max(best.Value, BigInteger.Min(proved, table.Worth(bound + tail)));
    }

    public double ShareDone(Stage stage)
    {
        // Each suffix is taken to cost a fixed factor more than the one before.
        int steps = plan.Levels[0].Steps.Length;
        double growth = Math.Max(1.3, Math.Pow(plan.Nanoseconds / 100, 1.0 / plan.Steps)), left = 0;
        foreach (Subtask task in stage.Open)
            left += task.Share;
        double Before(int index) => Math.Pow(growth, index + 1 - steps) / (growth - 1);
        int solved = stage.Facts.Length;
        double own = stage.IsAuxiliary ? Before(solved + 1) - Before(solved) : IsLast(stage) ? 1 : 0;
        return Math.Clamp((Before(solved) + own * (1 - left)) / (Before(plan.Suffixes) + 1), 0, 1);
    }

    public void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("branch");
        writer.WriteIndices([plan.Suffixes, plan.Inner]);
        TableOf(stop, new WorkMeter(stop))?.WriteLayout(writer);
    }

    private bool IsLast(Stage stage) => stage.Facts.Length == plan.Suffixes;

    private Stage Next(int index, BigInteger[] facts, Candidate best, long lastWork)
    {
        if (facts.Length == plan.Suffixes)
            return new Stage(index, facts, best, [Region.Whole]);
        long budget = facts.Length < ShortestSeededSuffix
            ? 0
            : Math.Min(5_000_000, Math.Max(8 * SweepCost * facts.Length / plan.Steps, lastWork / 16));
        var none = new Candidate(-RowTable.Unbounded, []);
        return new Stage(index, facts, none, [BranchWorker.SuffixTask(budget)]) { IsAuxiliary = true };
    }

    private Evaluator? CreateEvaluator(StopSignal stop)
    {
        var meter = new WorkMeter(stop);
        return TableOf(stop, meter) is { } table ? new Evaluator(table, meter) : null;
    }

    private RowTable? TableOf(StopSignal stop, WorkMeter meter)
    {
        lock (_gate)
            return _table ??= stop.IsSet ? null : RowTable.Build(plan, width, meter);
    }

    private long? SumOfChunks(RowTable table, TreeSearch search, int head, int length)
    {
        var bounds = new SuffixBounds(head);
        long sum = 0;
        for (int from = 0; from < head; from += length)
        {
            int to = Math.Min(head, from + length);
            if (!_chunks.TryGetValue((from, to), out long value))
            {
                bounds.Fill(table.Singles, to, []);
                if (search.Maximize(
                    0, table.Rows, 0, from, to, from == 0, bounds, -RowTable.Unbounded, long.MaxValue) is not { } found)
                    return null;
                _chunks[(from, to)] = value = found;
            }

            sum += value;
        }

        return sum;
    }

    /// <summary>Stands in when the solve was stopped before its table was ready.</summary>
    private sealed class Stopped : ITaskWorker
    {
        public TaskOutcome Run(TaskOrder order) => new(null, [order.Task], 0, 0, 0);
    }
}
