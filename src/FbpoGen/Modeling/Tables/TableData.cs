using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>One way to hold a table's entries.</summary>
internal abstract class TableData(int[] shape)
{
    /// <summary>The most entries that a sparse or factored table is multiplied out to.</summary>
    public const int MostExpandedEntries = 25_000_000;

    public int[] Shape { get; } = shape;

    /// <summary>Whether the table is small enough to be multiplied out.</summary>
    public bool CanBeDense => CountOf(Shape) <= MostExpandedEntries;

    public static double CountOf(IEnumerable<int> shape) => shape.Aggregate(1.0, (count, size) => count * size);

    public static string Describe(IEnumerable<int> shape) => string.Join(" × ", shape);

    /// <summary>The number of entries of a dense table that is about to be built.</summary>
    public static int CheckedCount(int[] shape, string what) => CountOf(shape) <= MostExpandedEntries
        ? (int)CountOf(shape)
        : throw new UnsuitableInputException($"{what} {Describe(shape)}, which is over the limit of 25 million entries.");

    public abstract Rational? EntryAt(int[] index);

    public abstract IReadOnlyList<Term> ToTerms(IReadOnlyList<Block> blocks);

    public abstract DenseTable ToDense();

    /// <summary>The table of <c>shift + scale × entry</c>, with 0 in place of what is missing.</summary>
    public abstract TableData Affine(int shift, int scale);

    public abstract Rational SumOfSquares();

    /// <summary>At least the sum of the entries' magnitudes.</summary>
    public abstract Rational MagnitudeBound();

    /// <summary>A vector for each index of the mode. Indices with equal vectors have equal slices.</summary>
    public abstract IntegerVector[] SliceKeys(int mode);

    /// <summary>The table with only the given indices of a mode.</summary>
    public abstract TableData Pick(int mode, int[] indices);

    public Block[] CreateBlocks(Domain domain) => [.. Shape.Select((size, mode) => new Block(NameOf(mode), size, domain))];

    public string NameOf(int mode) => Shape.Length != 2 ? $"mode{mode + 1}" : mode == 0 ? "rows" : "columns";
}
