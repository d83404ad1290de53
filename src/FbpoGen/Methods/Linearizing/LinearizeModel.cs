using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Linearizing;

/// <summary>A part as Linearize sees it. All threads share it.</summary>
internal sealed class LinearizeModel
{
    /// <summary>A product has a row for each corner of its factors' ranges.</summary>
    public const int RowsPerProduct = 4;

    private readonly Lazy<int[]>[] _rings;

    public LinearizeModel(LiftedImage image)
    {
        Image = image;
        Sizes = Array.ConvertAll(Indices.Below(image.Blocks), block => image.Problem.Blocks[block].Size);
        _rings = Array.ConvertAll(Indices.Below(image.Blocks), block => new Lazy<int[]>(() => EqualItems.Rings(image.Problem, block)));
        RootRanges = [.. Enumerable.Repeat(new Interval(-1, 1), Quantities)];
        new QuantityRanges(image).TryNarrow(Root().Spins, RootRanges);
    }

    public LiftedImage Image { get; }

    /// <summary>The number of items in each block.</summary>
    public int[] Sizes { get; }

    public int Quantities => Image.Variables - Image.Items;

    /// <summary>The range of each quantity with nothing fixed.</summary>
    public Interval[] RootRanges { get; }

    /// <summary>A node's program has the rows of the forms, then those of the products, and then the image's own.</summary>
    public int Rows => FirstRowOf(Image.Products.Length) + Image.Rows.Length;

    public int FirstRowOf(int product) => Image.Forms.Length + RowsPerProduct * product;

    public LinearizeNode Root() => new(Array.ConvertAll(Sizes, size => new sbyte[size]), RootRanges);

    public int BlockOf(int variable) => Array.FindLastIndex(Image.Firsts, first => first <= variable);

    /// <summary>An item, and all of its block that nothing tells apart from it.</summary>
    public IEnumerable<int> EqualTo(int block, int item)
    {
        int[] ring = _rings[block].Value;
        yield return item;
        for (int next = ring[item]; next != item; next = ring[next])
            yield return next;
    }
}
