using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Methods.Branching;

/// <summary>A problem as rows of machine integers, which are rounded if they must be. Threads share it.</summary>
internal sealed class RowTable
{
    /// <summary>More than any value that rows add up to, and small enough to be added to itself.</summary>
    public const long Unbounded = 1L << 60;

    // What a value of 1 here is worth in the problem, and how far rounding can move the value of any selection.
    private readonly Rational _unit;
    private readonly BigInteger _margin;

    private RowTable(BranchPlan plan, VectorWidth width, ExpandedTable dense, WorkMeter meter)
    {
        Quantization rounding = Quantization.For(dense, plan.Lanes, meter);
        (Plan, Lanes, Kernel) = (plan, plan.Lanes, RowKernel.Create(plan.Lanes, rounding.EntryBytes, width));
        (Rows, Zero) = (NewRows(plan.Rows), NewRows(1));

        // A selection takes each row at most once, and from it the constant and at most one item per lane.
        _unit = Exact.Ratio(dense.Unit << rounding.Shift, BigInteger.One << plan.Levels.Count(level => level.IsCentred));
        LaneError = Math.Ceiling(rounding.Error * plan.Rows * (1 + 1e-9));
        _margin = new BigInteger(LaneError) * (Lanes.Lanes + 1);

        double[] sizes = Fill(dense, Math.ScaleB(1, -rounding.Shift), meter);
        Levels = Array.ConvertAll(plan.Levels, level => meter.IsStopped ? level : LargestFirst(level, sizes));
        Singles = new long[Levels[0].Steps.Length];
        var evaluator = new Evaluator(this, meter);
        evaluator.BoundSteps(0, Rows, 0, Singles);
        if (plan.OrdersByGain)
        {
            int[] order = [.. Indices.Below(Singles.Length).OrderByDescending(step => Singles[step])];
            int[][] steps = Levels[0].Steps;
            long[] singles = Singles;
            Levels[0] = Levels[0] with { Steps = Array.ConvertAll(order, step => steps[step]) };
            Singles = Array.ConvertAll(order, step => singles[step]);
        }

        ConstantBound = Levels[0].HasConstant ? evaluator.Bound(1, Rows, 0, eitherSign: false) : 0;
    }

    public BranchPlan Plan { get; }

    public LaneLayout Lanes { get; }

    public RowKernel Kernel { get; }

    /// <summary>The plan's levels, with their steps in the order of branching.</summary>
    public BranchLevel[] Levels { get; }

    public Rows Rows { get; }

    /// <summary>One row of zeros.</summary>
    public Rows Zero { get; }

    /// <summary>The most that each step of the outermost level can add.</summary>
    public long[] Singles { get; }

    /// <summary>The most that the outermost level's constant slice can add.</summary>
    public long ConstantBound { get; }

    /// <summary>How far rounding can move one item's gain. Zero when the table is exact.</summary>
    public double LaneError { get; }

    /// <summary>Null if the meter is stopped first.</summary>
    public static RowTable? Build(BranchPlan plan, VectorWidth width, WorkMeter meter)
    {
        ExpandedTable dense = ExpandedTable.Expand(plan, meter);
        RowTable? table = meter.IsStopped ? null : new RowTable(plan, width, dense, meter);
        return meter.IsStopped ? null : table;
    }

    public Rows NewRows(int count) => new(count, Kernel.RowBytes);

    /// <summary>A fact is a value in this table's units, and a path lists outcomes in its order of steps.</summary>
    public void WriteLayout(BinaryWriter writer)
    {
        writer.WriteRatio(_unit);
        writer.WriteInteger(_margin);
        writer.WriteList(Levels, (to, level) =>
        {
            to.WriteIndices([level.Block, level.IsCentred ? 1 : 0, level.IsMirrored ? 1 : 0]);
            to.WriteList(level.Steps, Wire.WriteIndices);
        });
    }

    /// <summary>The outcome of every step in a candidate.</summary>
    public int[] ChoicesOf(Candidate candidate)
    {
        int[] choices = new int[Plan.Steps];
        foreach (BranchLevel level in Levels)
        {
            bool IsChosen(int item) => item >= 0 && Bits.Get(candidate.Selections[level.Block], item);
            for (int d = 0; d < level.Steps.Length; d++)
                choices[level.FirstStep + d] = Math.Max(0, Array.FindIndex(level.Steps[d], IsChosen));
        }

        return choices;
    }

    /// <summary>A selection whose value here is below the result is below <paramref name="target"/> in the problem.</summary>
    public long Need(BigInteger target) => (long)BigInteger.Clamp(-Exact.Floor(-target / _unit) - _margin, -Unbounded, Unbounded);

    /// <summary>The most that a selection with this value here is worth in the problem. It is exact if the table is.</summary>
    public BigInteger Worth(long value) => Exact.Floor((value + _margin) * _unit);

    // Fixing the largest steps first leaves the least for the bound to guess.
    private static BranchLevel LargestFirst(BranchLevel level, double[] rowSizes)
    {
        double[] sizes = new double[level.Slices];
        for (int row = 0; row < rowSizes.Length; row++)
            sizes[row / level.SliceRows % level.Slices] += rowSizes[row];
        double SizeOf(int[] step)
        {
            double largest = 0;
            foreach (int item in step)
                largest = item < 0 ? largest : Math.Max(largest, sizes[level.SliceOf(item)]);
            return largest;
        }

        int[][] steps = [.. level.Steps];
        Array.Sort(steps, (a, b) => SizeOf(b).CompareTo(SizeOf(a)) is not 0 and int order ? order : a[^1].CompareTo(b[^1]));
        return level with { Steps = steps };
    }

    private double[] Fill(ExpandedTable dense, double scale, WorkMeter meter)
    {
        double[] sizes = new double[Plan.Rows];
        for (int row = 0; row < sizes.Length && !meter.IsStopped; row++)
        {
            ReadOnlySpan<double> entries = dense.Entries.AsSpan(row * (Lanes.Items + 1), Lanes.Items + 1);
            Span<byte> bytes = Rows[row];
            long linear = (long)Math.Round(entries[^1] * scale);
            for (int lane = 0; lane < Lanes.Lanes && meter.Spend(4 * Lanes.Planes); lane++)
            {
                long first = Lanes.BaseOf(lane) is >= 0 and int other ? (long)Math.Round(entries[other] * scale) : 0;
                linear += first;
                for (int plane = 0; plane < Lanes.Planes && Lanes.ItemOf(lane, plane) is >= 0 and int item; plane++)
                {
                    long entry = (long)Math.Round(entries[item] * scale) - first;
                    Kernel.Set(bytes, lane, plane, entry);
                    sizes[row] += Math.Abs((double)entry);
                }
            }

            Rows.Linear[row] = linear;
        }

        return sizes;
    }
}
