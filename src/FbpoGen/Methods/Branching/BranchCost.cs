using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Branching;

/// <summary>Estimates for planning. They steer, and prove nothing.</summary>
internal static class BranchCost
{
    private const int SampleSize = 1000;

    /// <summary>The binary logarithm of about how many selections a block has.</summary>
    public static double SelectionBits(IntegerBlock block)
    {
        if (block.Limits is not { } limits)
            return block.Size;
        int[] sizes = new int[limits.Groups.Length];
        foreach (int group in limits.GroupOf)
            sizes[group]++;
        double bits = 0;
        for (int group = 0; group < sizes.Length; group++)
            bits += SubsetBits(sizes[group], limits.Groups[group]);
        return Math.Min(bits, SubsetBits(block.Size, limits.Total));
    }

    /// <summary>Enough of the terms to judge them all by.</summary>
    public static IntegerTerm[] Sample(IntegerProblem problem) => problem.Terms.Length <= SampleSize
        ? problem.Terms
        : Array.ConvertAll(Indices.Below(SampleSize), k => problem.Terms[(long)k * problem.Terms.Length / SampleSize]);

    /// <summary>|part| / (|part| + rest), roughly.</summary>
    public static double Share(BigInteger part, BigInteger rest)
    {
        int exponent = -Math.Max(IntegerVector.BitLengthOf(part), IntegerVector.BitLengthOf(rest));
        double size = Math.Abs(Approximate.Scaled(part, exponent));
        return part.IsZero ? 0 : size / (size + Approximate.Scaled(rest, exponent));
    }

    /// <param name="plan">The plan, complete but for its cost.</param>
    /// <param name="bits">The binary logarithm of each level's number of selections.</param>
    public static double Nanoseconds(BranchPlan plan, double[] bits)
    {
        LaneLayout lanes = plan.Lanes;
        double innerBits = SelectionBits(plan.Problem.Blocks[plan.Inner]), nodes = 1, search = 0;
        for (int j = 0; j < bits.Length; j++)
        {
            BranchLevel level = plan.Levels[j];
            bool isLast = j == bits.Length - 1, isPruned = !level.IsShort && (j == 0 || isLast);
            int rank = plan.Problem.Terms.Count(term => term.Factors[level.Block] is not null);
            double visited = isPruned ? Math.Min(bits[j], VisitedBits(bits[j], innerBits, rank, level.IsCentred)) : bits[j];
            double rowCost = isLast && isPruned && level.Limits is null && lanes.CanSkim
                ? lanes.SkimCost
                : lanes.RowCost + lanes.LimitsCost / 2.0;
            nodes *= Math.Pow(2, Math.Min(900, visited));
            search += 3 * nodes * level.SliceRows * rowCost;
        }

        double products = 0;
        IntegerTerm[] sample = Sample(plan.Problem);
        foreach (IntegerTerm term in sample)
            products += 50 * term.Factors.Length + term.Factors.Aggregate(1.0, (count, form) => count * EntriesOf(form));
        products *= (double)plan.Problem.Terms.Length / sample.Length;
        return Math.Min(1e300, search + products + 12.0 * plan.Rows * (lanes.Items + 1));
    }

    // Fitted to random tables. Bounds prune less where the other side is much wider, and far more where the rank is low.
    private static double VisitedBits(double bits, double innerBits, int rank, bool isCentred)
    {
        double aspect = Math.Max(1, innerBits / Math.Max(1, bits));
        double saved = isCentred ? 0.43 * Math.Pow(aspect, -0.55) : 0.3 * Math.Pow(aspect, -0.3);
        return Math.Min(0.5 + (1 - saved) * bits, 9 + (isCentred ? 0.07 : 0.085) * Math.Sqrt(rank) * bits);
    }

    // A form whose range is no more than its largest weight needs is most likely a single variable.
    private static double EntriesOf(IntegerForm? form) =>
        form is null || IntegerVector.BitLengthOf(form.Most - form.Least) <= form.Weights.BitLength ? 1 : form.Weights.Length;

    private static double SubsetBits(int size, CountRange range)
    {
        int likeliest = Math.Clamp(size / 2, range.Least, range.Most), few = Math.Min(likeliest, size - likeliest);
        double bits = 0, ways = 1, term = 1;
        for (int k = 0; k < few; k++)
            bits += Math.Log2((size - k) / (k + 1.0));
        for (int k = likeliest; k > range.Least && term > 1e-3; k--)
            ways += term *= k / (size - k + 1.0);
        term = 1;
        for (int k = likeliest; k < range.Most && term > 1e-3; k++)
            ways += term *= (size - k) / (k + 1.0);
        return bits + Math.Log2(ways);
    }
}
