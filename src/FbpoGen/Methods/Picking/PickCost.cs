using FbpoGen.Images;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Picking;

/// <summary>
/// Estimates of Pick's work, in nanoseconds. The constants are fitted to the benchmarks. They steer, and prove nothing.
/// </summary>
internal static class PickCost
{
    /// <summary>One bound on the other blocks, where they are read off.</summary>
    public static long Bound(PartSize size, PickedBlock block, IntegerProblem problem)
    {
        bool keepsRows = PickTable.KeepsRows(block.Size, size.Items.Sum() - block.Size);
        long RowWork(int other) => (long)size.Forms[other] * size.Items[other] / 16;
        long work = 20 + size.Forms[block.Index] / 2;
        for (int j = 0; j < size.Items.Length; j++)
        {
            if (j != block.Index)
                work += BestSum.Work(problem.Blocks[j].Limits, size.Items[j]) + (keepsRows ? 0 : RowWork(j));
        }

        return work;
    }

    /// <summary>Working out the rows, and one bound for each item, where the other blocks are read off.</summary>
    public static double Root(PartSize size, PickedBlock block, IntegerProblem problem) =>
        size.ImageWork + block.Size * (size.Entries / 16.0 + 5.0 * size.Terms + Bound(size, block, problem));

    /// <summary>
    /// How many bounds a proof takes. Their logarithm grows with the places, and with the number of directions that compete.
    /// </summary>
    /// <param name="block">The picked block.</param>
    /// <param name="competing">The sum of the squared strengths of the objective's directions.</param>
    public static double Bounds(PickedBlock block, double competing)
    {
        // Where a good share of the items is picked, the best of them taken many times is far from any real selection.
        double looseness = Math.Max(Math.Max(1, competing), 64.0 * block.Places / block.Size);
        return block.Size * Math.Exp(Math.Min(600, 0.155 * block.Places * Math.Pow(looseness, 0.87)));
    }
}
