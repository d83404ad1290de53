namespace FbpoGen.Generator.Model;

/// <summary>One block that some product of a direct solver reads.</summary>
/// <param name="Block">Its index among the problem's blocks.</param>
/// <param name="Forms">A word for each of its distinct forms, or null where none suggests itself.</param>
internal sealed record DirectLevel(int Block, BlockModel Model, IReadOnlyList<string?> Forms)
{
    public int Dimension => Forms.Count;

    public bool IsLimited => Model.Limits.Count > 0 || Model.IsCounted;
}

/// <summary>The nested loops for a fixed structure: the forms of each block, and the blocks that may be innermost.</summary>
internal sealed class DirectShape
{
    // Past these, no input is small enough for the loops to pay. The library has room for this dimension.
    private const int MostLevels = 6, MostProducts = 64, LargestDimension = 12;

    // Each choice of the innermost block is a nest of its own, which lengthens the build.
    private const int MostNests = 3;

    private DirectShape(IReadOnlyList<DirectLevel> levels, IReadOnlyList<int[]> products) => (Levels, Products) = (levels, products);

    /// <summary>In the order of the blocks.</summary>
    public IReadOnlyList<DirectLevel> Levels { get; }

    /// <summary>For each product and block, the number of its form there, or −1.</summary>
    public IReadOnlyList<int[]> Products { get; }

    /// <summary>
    /// The levels that may be innermost, where the dimension is free of cost. Which is best depends on the sizes. A block of
    /// dimension 1 has only two cells, so it never gains by going there.
    /// </summary>
    public IEnumerable<DirectLevel> LastLevels => Levels.Reverse().OrderByDescending(level => level.Dimension)
        .Where((level, rank) => rank == 0 || level.Dimension > 1)
        .Take(MostNests);

    /// <summary>Null when the structure reads no block, or is too large.</summary>
    public static DirectShape? Plan(IReadOnlyList<BlockModel> blocks, Structure structure)
    {
        if (structure.Products.Count > MostProducts)
            return null;
        int[][] orders = [.. Enumerable.Range(0, blocks.Count).Select(block => FormsInOrder(structure, block))];
        DirectLevel[] levels =
        [
            .. from block in Enumerable.Range(0, blocks.Count)
               where orders[block].Length > 0
               select new DirectLevel(block, blocks[block], [.. orders[block].Select(form => structure.FormNames[block][form])]),
        ];
        if (levels.Length is 0 or > MostLevels || levels.Any(level => level.Dimension > LargestDimension))
            return null;
        int[] Renumbered(IEnumerable<int> forms) => [.. forms.Select((form, block) => Array.IndexOf(orders[block], form))];
        return new DirectShape(levels, [.. structure.Products.Select(Renumbered)]);
    }

    // A form that only a linear term has comes last, where the library needs only one sign of its axis.
    private static int[] FormsInOrder(Structure structure, int block) =>
    [
        .. from product in structure.Products
           where product[block] >= 0
           group product by product[block] into uses
           orderby uses.All(product => product.Count(form => form >= 0) == 1)
           select uses.Key,
    ];
}
