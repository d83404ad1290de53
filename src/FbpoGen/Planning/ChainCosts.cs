using FbpoGen.Geometry;
using FbpoGen.Presolve;
using FbpoGen.Searching;

namespace FbpoGen.Planning;

/// <summary>Estimates of the recursion's work, in nanoseconds. The constants are fitted to the benchmarks, and only rank plans.</summary>
internal static class ChainCosts
{
    private const double MostWalls = 2e7;

    /// <summary>Building a block's image, once.</summary>
    public static double Setup(IntegerBlock block, int rank) => 2e4 + (double)block.Size * rank * (10 + Math.Min(rank, TermMerger.LargestRank));

    /// <summary>One value of the support function, with the forming of its direction.</summary>
    public static double Support(IntegerBlock block, int rank, int terms) => 20 + terms * (4 + rank / 2.0) + (
        block.Limits is not null ? 100 + block.Size * (rank / 8.0 + (block.Limits.Groups.Length > 1 ? 8 : 1)) + 15.0 * block.Limits.Total.Most
        : BlockImage.UsesTree(block, rank) ? 100.0 * rank * Math.Pow(block.Size / 128.0, 1 - 1.0 / Math.Max(1, rank - 1))
        : block.Size * rank / 20.0);

    /// <summary>Searching a block once, where each child instance costs <paramref name="child"/>.</summary>
    public static double Search(IntegerBlock block, LevelPlan level, int terms, double child)
    {
        int rank = level.Forms.Rank;
        if (rank > LevelPlan.LargestSearchDimension)
            return double.PositiveInfinity;

        // Cones grow about eightfold per dimension, and slowly with the size. A small block's orthants are soon leaves.
        double size = Math.Log2(block.Size + 1.0), linear = level.Forms.LinearSign == 0 ? 1 : 0.5;
        double cones = 2.5 * Math.Pow(8, rank - 1) * Math.Pow(size / 8, (rank - 1) / 2.0) * linear * (level.IsSymmetric ? 0.5 : 1);
        cones = Math.Max(2.0 * level.Orthants, Math.Min(cones, level.Orthants * Math.Pow(2, block.Size)));
        return cones * (1.5 * child + 0.7 * Support(block, rank, terms) + 60 + 8 * rank * rank);
    }

    /// <summary>Enumerating a block once, in a space of the given dimension. It is an upper bound on the count of cells.</summary>
    public static double Enumerate(IntegerBlock block, int dimension, bool isHalved, double child)
    {
        double walls = block.Limits is null ? block.Size : RankingWalls.CountFor(block.Limits), share = isHalved ? 0.5 : 1;
        if (block.Limits is not null && walls > MostWalls)
            return double.PositiveInfinity;
        double cells = share * Math.Min(CellCounts.Central(walls + 1, dimension), CellCounts.Walked(block.Size + 1, dimension, block.Limits is not null));
        double children = Math.Min(cells, Math.Pow(2, block.Size));
        return 3000 + 100 * walls + cells * (400 + walls * (block.Limits is null ? 0.1 : 3)) + children * child;
    }
}
