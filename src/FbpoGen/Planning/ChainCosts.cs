using FbpoGen.Arrangements;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Presolve;

namespace FbpoGen.Planning;

/// <summary>
/// Estimates of the recursion's work, in nanoseconds. The constants are fitted to the benchmarks, and only rank plans.
/// </summary>
internal static class ChainCosts
{
    /// <summary>The most walls that count limits may need. A walk over that many takes an hour even at rank 2.</summary>
    public const double MostWalls = 1 << 20;

    /// <summary>The same in release 1.0, whose saved searches must go on.</summary>
    public const double MostWallsAtFirst = 2e7;

    /// <summary>Building a block's image, once.</summary>
    public static double Setup(IntegerBlock block, int rank) =>
        5e4 + (double)block.Size * rank * (40 + 2 * Math.Min(rank, TermMerger.LargestRank));

    /// <summary>One value of the support function, with the forming of its direction.</summary>
    public static double Support(IntegerBlock block, int rank, int terms)
    {
        double direction = 60 + terms * (10.0 + rank);
        if (block.Limits is { } limits)
            return direction + (300 + block.Size * (rank / 4.0 + (limits.Groups.Length > 1 ? 20 : 2)) + 40.0 * limits.Total.Most);
        if (BlockImage.UsesTree(block, rank))
            return direction + 150.0 * rank * Math.Pow(block.Size / 128.0, 1 - 1.0 / Math.Max(1, rank - 1));
        return direction + block.Size * rank / 6.0;
    }

    /// <summary>
    /// The cones in an orthant. They grow over fourfold per dimension, and slowly with the size; in a small block the orthants
    /// are leaves. Of nested searches only the deepest tree counts in full, since far corners are settled near the roots.
    /// </summary>
    public static double ConesPerOrthant(IntegerBlock block, int rank) =>
        Math.Clamp(1.5 * Math.Pow(4.5 * Math.Sqrt(Math.Log2(block.Size + 1.0) / 8), rank - 1), 1.5, Math.Pow(2, block.Size));

    /// <summary>Searching a block once, where each child instance costs <paramref name="child"/>.</summary>
    public static double Search(IntegerBlock block, LevelPlan level, double conesPerOrthant, int terms, double child)
    {
        int rank = level.Forms.Rank;
        return !level.CanSearch
            ? double.PositiveInfinity
            : level.Orthants * conesPerOrthant * (1.5 * child + 0.4 * Support(block, rank, terms) + 150 + 20 * rank * rank);
    }

    /// <summary>With many tiny blocks, the ranges of the terms prune most of the tree, and the more so the fewer the terms.</summary>
    public static double WithRangePruning(IntegerProblem problem, double work) =>
        problem.Blocks.Length >= 8 && Array.TrueForAll(problem.Blocks, block => block.Size <= 4)
            ? 1000 * Math.Pow(work / 1000, problem.Terms.Length / (problem.Terms.Length + 2.0))
            : work;

    /// <summary>Whether the block's arrangement fits in memory, in a space of the given dimension.</summary>
    public static bool CanEnumerate(WalkSize size, int dimension, double mostWalls) =>
        (!size.IsLimited || size.Walls <= mostWalls) && Arrangement.CanWalk(size.Walls, dimension);

    /// <summary>Enumerating a block once, in a space of the given dimension. It is an upper bound on the count of cells.</summary>
    public static double Enumerate(WalkSize size, int dimension, bool isHalved, double child)
    {
        if (!CanEnumerate(size, dimension, MostWalls))
            return double.PositiveInfinity;
        double share = isHalved ? 0.5 : 1, copies = size.Items - size.Classes;
        double cells = share * CellCounts.Walked(size.Classes + 1, size.Walls + 1, dimension, size.IsLimited);
        double visits = Math.Min(cells, Math.Pow(2, size.Items));
        return 3000 + 100 * (size.Walls + copies) + visits * (400 + size.Walls * (size.IsLimited ? 3 : 0.1) + 10 * copies + child);
    }
}

/// <summary>The size of a block's arrangement.</summary>
/// <param name="Items">Its items.</param>
/// <param name="Classes">How many of those are distinct, or more.</param>
/// <param name="Walls">Its hyperplanes.</param>
/// <param name="IsLimited">Whether it has count limits.</param>
internal readonly record struct WalkSize(int Items, int Classes, double Walls, bool IsLimited)
{
    public static WalkSize Of(IntegerBlock block, BlockForms forms)
    {
        if (block.Limits is not { } limits)
            return new WalkSize(block.Size, block.Size, block.Size, IsLimited: false);
        (int classes, double walls) = RankingWalls.CountFor(forms.Basis, limits);
        return new WalkSize(block.Size, classes, walls, IsLimited: true);
    }
}
