using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>A table that holds a list of its entries. A missing entry is held as 0, and as 1 in <see cref="Missing"/>.</summary>
internal abstract class ListedTable(int[] shape, Weights entries, IntegerVector? missing) : TableData(shape)
{
    public Weights Entries { get; } = entries;

    public IntegerVector? Missing { get; } = missing is { IsZero: false } ? missing : null;

    public IntegerVector Numerators => Entries.Numerators;

    /// <summary>The places in the list of the entries that are missing.</summary>
    public IEnumerable<int> MissingPlaces =>
        Missing is { } missing ? Enumerable.Range(0, missing.Length).Where(place => missing.SignAt(place) > 0) : [];

    /// <summary>Gives the index, in one mode, of the entry at each place in the list.</summary>
    public abstract Func<int, int> IndicesIn(int mode);

    public abstract override ListedTable Pick(int mode, int[] indices);

    /// <summary>Swaps a matrix's rows and columns.</summary>
    public abstract ListedTable Transposed();

    public abstract ListedTable WithZeroForMissing();

    public override Rational SumOfSquares() => DenseTable.Dot(Entries, Entries);

    public override Rational MagnitudeBound() => DenseTable.Magnitude(Entries);

    public void CheckComplete()
    {
        if (Missing is not null)
            throw new UnsuitableInputException("The table has missing entries, which only a factorization can leave out.");
    }

    protected Rational? EntryAt(int place) => Missing?.SignAt(place) > 0 ? null : (Rational?)Entries[place];
}
