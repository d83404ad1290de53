namespace FbpoGen.Methods.Direct;

/// <summary>A generated direct solver, as its <c>DirectAlgorithm</c> describes it.</summary>
internal sealed class DirectLayout
{
    public DirectLayout(int[][] products, int[] lastBlocks, int[] limitedBlocks)
    {
        (Products, LastBlocks) = (products, lastBlocks);
        Blocks = [.. Enumerable.Range(0, products[0].Length).Select(block => Describe(block, limitedBlocks.Contains(block)))];
        HasEvenDegrees = Array.TrueForAll(products, forms => forms.Count(form => form >= 0) % 2 == 0);
    }

    /// <summary>For each product and block, the number of its form there, or −1.</summary>
    public int[][] Products { get; }

    /// <summary>The blocks that may be innermost.</summary>
    public int[] LastBlocks { get; }

    public BlockLayout[] Blocks { get; }

    /// <summary>Whether negating every form leaves every product as it is.</summary>
    public bool HasEvenDegrees { get; }

    private BlockLayout Describe(int block, bool mayBeLimited)
    {
        int dimension = Products.Max(forms => forms[block]) + 1;
        int[] firstUses = [.. Enumerable.Range(0, dimension).Select(form => Array.FindIndex(Products, forms => forms[block] == form))];
        int[][] onLastAxis = Array.FindAll(Products, forms => dimension > 0 && forms[block] == dimension - 1);
        bool hasLinearAxis = onLastAxis is [var only] && only.Count(form => form >= 0) == 1;
        return new BlockLayout(firstUses, hasLinearAxis, mayBeLimited);
    }
}

/// <summary>One block of a direct solver.</summary>
/// <param name="FirstUses">For each of its forms, the first product that has it.</param>
/// <param name="HasLinearAxis">Whether its last form is in one product only, and alone there.</param>
/// <param name="MayBeLimited">Whether the class gives it count limits, which need not bind.</param>
internal sealed record BlockLayout(int[] FirstUses, bool HasLinearAxis, bool MayBeLimited)
{
    public int Dimension => FirstUses.Length;
}
