using System.Diagnostics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>One thread's arithmetic on tensors, which are runs of rows: a level's slices, end to end.</summary>
internal sealed class Evaluator(RowTable table, WorkMeter meter)
{
    private readonly Greedy? _greedy = table.Lanes.Limits is { } limits ? new Greedy(limits) : null;
    private readonly double[] _gains = new double[table.Lanes.Limits is null ? 0 : table.Lanes.Items];
    private readonly Rows _scratch = table.NewRows(1);
    private readonly long _rowCost = table.Lanes.RowCost;

    public RowTable Table => table;

    public WorkMeter Meter => meter;

    /// <summary>
    /// Sets a row to a + sign × b and returns its value, or perhaps a bound on it if that is below <paramref name="need"/>.
    /// </summary>
    public long Step(Rows to, int toRow, Rows a, int aRow, Rows b, int bRow, int sign, long need = long.MinValue)
    {
        meter.Spend(_rowCost);
        long value = table.Kernel.Step(to, toRow, a, aRow, b, bRow, sign);
        if (_greedy is null || value < need)
            return value;
        long limited = ValueWithinLimits(to, toRow);
        Debug.Assert(limited <= value, "The value without limits has served as a bound.");
        return limited;
    }

    /// <summary>Sets <paramref name="count"/> rows to those from <paramref name="aRow"/> on, plus sign × those of b.</summary>
    public void Add(Rows to, int toRow, int aRow, Rows b, int bRow, int sign, int count)
    {
        for (int k = 0; k < count && meter.Spend(_rowCost); k++)
            table.Kernel.Step(to, toRow + k, to, aRow + k, b, bRow + k, sign);
    }

    /// <summary>
    /// An upper bound on a tensor over the levels from this one down, and on its negation too if <paramref name="eitherSign"/>.
    /// It lets every row have its own read-off, and a maximum of sums is at most the sum of the maxima.
    /// </summary>
    public long Bound(int level, Rows rows, int at, bool eitherSign)
    {
        if (level == table.Levels.Length)
        {
            long value = Step(_scratch, 0, table.Zero, 0, rows, at, 1);
            return eitherSign ? Math.Max(value, Step(_scratch, 0, table.Zero, 0, rows, at, -1, value)) : value;
        }

        long bound = table.Levels[level].HasConstant ? Bound(level + 1, rows, at, eitherSign) : 0;
        foreach (int[] step in table.Levels[level].Steps)
            bound += BoundStep(level, step, rows, at, eitherSign);
        return bound;
    }

    /// <summary>Bounds what each of a level's steps can add.</summary>
    public void BoundSteps(int level, Rows rows, int at, Span<long> singles)
    {
        int[][] steps = table.Levels[level].Steps;
        for (int d = 0; d < steps.Length; d++)
            singles[d] = BoundStep(level, steps[d], rows, at, eitherSign: false);
    }

    /// <summary>The innermost block's best items for a row.</summary>
    public int[] ReadOff(Rows rows, int at)
    {
        if (_greedy is not null)
            return ChooseWithinLimits(rows, at).ToArray();
        List<int> items = [];
        for (int lane = 0; lane < table.Lanes.Lanes; lane++)
        {
            (int item, long best) = (table.Lanes.BaseOf(lane), 0);
            for (int plane = 0; plane < table.Lanes.Planes; plane++)
            {
                long entry = table.Kernel.Get(rows[at], lane, plane);
                if (entry > best)
                    (item, best) = (table.Lanes.ItemOf(lane, plane), entry);
            }

            if (item >= 0)
                items.Add(item);
        }

        return [.. items];
    }

    private long BoundStep(int index, int[] step, Rows rows, int at, bool eitherSign)
    {
        BranchLevel level = table.Levels[index];
        long bound = step[0] < 0 || meter.IsStopped ? 0 : long.MinValue;
        foreach (int item in step)
        {
            if (item >= 0 && !meter.IsStopped)
                bound = Math.Max(
                    bound, Bound(index + 1, rows, at + level.SliceOf(item) * level.SliceRows, eitherSign || level.IsCentred));
        }

        return bound;
    }

    private long ValueWithinLimits(Rows rows, int at)
    {
        long value = rows.Linear[at];
        foreach (int item in ChooseWithinLimits(rows, at))
            value += (long)_gains[item];
        return value;
    }

    // Entries have at most 52 bits, so they are exact as doubles.
    private ReadOnlySpan<int> ChooseWithinLimits(Rows rows, int at)
    {
        meter.Spend(table.Lanes.LimitsCost);
        ReadOnlySpan<byte> row = rows[at];
        for (int item = 0; item < _gains.Length; item++)
            _gains[item] = table.Kernel.Get(row, item, 0);
        return _greedy!.Choose(_gains);
    }
}
