namespace FbpoGen.Generator.Model;

/// <summary>One block of a specialized solver.</summary>
/// <param name="Block">Its index among the problem's blocks.</param>
/// <param name="Name">Its name.</param>
/// <param name="Dimension">The number of its distinct forms, counting all that are linear terms as one.</param>
internal sealed record ChainLevel(int Block, string Name, int Dimension);

/// <summary>The recursion for a fixed structure: the order of the blocks, and which of them each product reads.</summary>
internal sealed class ChainShape
{
    // Past these the search is out of reach, so unrolling would only slow the build.
    private const int MostLevels = 16, MostProducts = 64, LargestDimension = 12;

    // The search is out of reach on large blocks from about two to this power cones.
    private const int UnreachableBits = 22;

    private ChainShape(IReadOnlyList<ChainLevel> levels, IReadOnlyList<int> products) => (Levels, Products) = (levels, products);

    /// <summary>The blocks that some product reads, the outermost first.</summary>
    public IReadOnlyList<ChainLevel> Levels { get; }

    /// <summary>For each product that is not a constant, a bit for each level at which it has a factor.</summary>
    public IReadOnlyList<int> Products { get; }

    /// <summary>The most cells that the recursion can visit, times the cost of reading off the last block.</summary>
    public string Cost => "O(" + string.Join(" × ", Levels
        .Select((level, depth) => (level.Name, Power: depth == Levels.Count - 1 ? 1 : level.Dimension - 1))
        .Where(factor => factor.Power > 0)
        .Select(factor => factor.Power == 1 ? $"|{factor.Name}|" : $"|{factor.Name}|^{factor.Power}")) + ")";

    public bool IsBeyondSearch => AreBeyondSearch([.. Levels.Take(Levels.Count - 1).Select(level => level.Dimension)]);

    /// <summary>
    /// As measured: each outer block multiplies the cones by its orthants, and the widest by about four more per dimension.
    /// </summary>
    public static bool AreBeyondSearch(int[] dimensions) => dimensions.Sum() + 2 * (dimensions.Max() - 1) >= UnreachableBits;

    /// <summary>Null when the structure reads fewer than two blocks, or is too large to specialize.</summary>
    /// <param name="blockNames">The problem's blocks.</param>
    /// <param name="products">For each product and block, a number that identifies its form there, or −1 for none.</param>
    public static ChainShape? Plan(IReadOnlyList<string> blockNames, IReadOnlyList<IReadOnlyList<int>> products)
    {
        static int Degree(IReadOnlyList<int> product) => product.Count(form => form >= 0);
        int DimensionOf(int block) => products.Where(product => product[block] >= 0)
            .Select(product => Degree(product) == 1 ? -1 : product[block])
            .Distinct()
            .Count();

        // Only the last block's dimension is free of cost, so the largest goes there.
        ChainLevel[] levels = blockNames.Select((name, block) => new ChainLevel(block, name, DimensionOf(block)))
            .Where(level => level.Dimension > 0)
            .OrderBy(level => level.Dimension)
            .ToArray();
        if (levels.Length is < 2 or > MostLevels || levels[levels.Length - 1].Dimension > LargestDimension)
            return null;

        // Presolve adds up each block's linear terms, so they need one place between them.
        int MaskOf(IReadOnlyList<int> product) => levels.Select((level, depth) => product[level.Block] >= 0 ? 1 << depth : 0).Sum();
        int[] masks = products.Where(product => Degree(product) > 1).Select(MaskOf)
            .Concat(products.Where(product => Degree(product) == 1).Select(MaskOf).Distinct())
            .ToArray();
        return masks.Length > MostProducts ? null : new ChainShape(levels, masks);
    }
}
