using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// Estimates of a direct solve's work, in nanoseconds. They choose its innermost block, and whether it runs at all. The constants are
/// fitted to the benchmarks.
/// </summary>
internal static class DirectCosts
{
    /// <summary>
    /// The most weights in all, and so the most items in a block. A direct solve cannot be stopped, and this keeps it to a few
    /// milliseconds.
    /// </summary>
    public const int MostWeights = 1 << 16;

    /// <summary>About the least that the engine would take.</summary>
    public static double Engine(ReadOnlySpan<WordBlock> blocks)
    {
        double forms = 0, work = 0;
        foreach (WordBlock block in blocks)
            (forms, work) = (forms + block.Dimension, work + (block.Dimension > 2 ? 100.0 : 50.0) * block.Size * block.Dimension);
        return 70_000 * Math.Clamp(forms - 3, 1, 5) + work;
    }

    /// <summary>The quickest way to have a block in an outer loop. It costs infinity if there is none.</summary>
    public static Listing Outer(WordBlock block)
    {
        double size = block.Size, share = block.HasLinearAxis ? 0.5 : 1;
        bool isLimited = block.Choices.IsLimited;
        switch (block.Dimension)
        {
            case 0:
                return new Listing(Cells: 1, Work: 0);
            case 1:
                return new Listing(2, 2 * Response(block));
            case 2 when !isLimited:
                return new Listing(share * 2 * size + 1, 25 * size);
            case 2:
                double corners = share * Corners(block.Choices);
                return new Listing(corners, 2 * corners * Response(block));
        }

        // The walk passes smaller subsets on its way to the valid ones.
        double subsets = Subsets.Count(block.Choices), detour = (size + 1) / (size + 1 - block.Choices.Total.Most);
        var walk = new Listing(subsets, 20 * subsets * Math.Min(detour, 1 + block.Choices.Total.Least), IsWalk: true);
        if (block.Dimension > 3 || isLimited || !Sweeps.MinorsFit(block))
            return walk;
        var sweep = new Listing(share * size * (size + 1) + 2, 25 * size * size);
        return walk.Work < sweep.Work ? walk : sweep;
    }

    /// <summary>The work of having a block innermost.</summary>
    /// <param name="block">The block.</param>
    /// <param name="mayBeLimited">Whether the loops were written for a block with count limits.</param>
    /// <param name="visits">The number of combinations of the outer blocks' cells.</param>
    /// <param name="visitsPerTurn">How many of those in a row take its gradient once round, as far as is known.</param>
    public static double Last(WordBlock block, bool mayBeLimited, double visits, double visitsPerTurn)
    {
        if (block.Dimension == 1)
            return Outer(block).Work + 2 * visits;
        if (block.Dimension == 2 && !mayBeLimited)
            return Outer(block).Work + visits * (6 + 3.0 * block.Size / visitsPerTurn);
        return visits * (5 + block.Size * (0.3 + 0.3 * block.Dimension) + (block.Choices.IsLimited ? 10 + 2 * block.Size : 0));
    }

    /// <summary>How many of a block's cells in a row go once round. Those of a walk jump about.</summary>
    public static double CellsPerTurn(WordBlock block, Listing listing) =>
        listing.IsWalk || block.Dimension == 1 ? 2 : block.Dimension == 2 ? listing.Cells : Math.Max(1, block.Size / 4.0);

    private static double Response(WordBlock block) => 30 + block.Size * (block.Choices.IsLimited ? 5.0 : 3.0);

    // Random items give the polygon a few corners for each place, and at most about two for each item.
    private static double Corners(OpenChoices choices)
    {
        CountRange total = choices.Total;
        double places = Math.Min(total.Most, choices.Count - total.Least);
        return Math.Min(2.0 * choices.Count + 4, 4 + (3 + Math.Log2(choices.Count + 1.0) / 2) * places);
    }
}

/// <summary>The expected number of a block's cells, the work of listing them, and whether that is by walking its subsets.</summary>
internal readonly record struct Listing(double Cells, double Work, bool IsWalk = false);
