using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>All of a table's entries, in row-major order.</summary>
internal sealed class DenseTable(int[] shape, Weights entries, IntegerVector? missing = null) : ListedTable(shape, entries, missing)
{
    public static DenseTable WithMissing(int[] shape, Weights entries, IEnumerable<int> positions)
    {
        long[]? missing = null;
        foreach (int position in positions)
        {
            if ((uint)position >= entries.Count)
                throw new ArgumentException($"A table of {entries.Count} entries has none at position {position}.");
            (missing ??= new long[entries.Count])[position] = 1;
        }

        return missing is null
            ? new DenseTable(shape, entries)
            : new DenseTable(shape, Map(entries, (entry, p) => missing[p] == 0 ? entry : 0), IntegerVector.Own(missing));
    }

    /// <summary>Maps each numerator, given with its position, and keeps the denominator.</summary>
    public static Weights Map(Weights entries, Func<BigInteger, int, BigInteger> map) =>
        new(Tabulate(entries.Count, p => map(entries.Numerators[p], p)), entries.Denominator);

    /// <summary>Builds a vector, in machine words for as long as the entries allow.</summary>
    public static IntegerVector Tabulate(int count, Func<int, BigInteger> entryAt)
    {
        long[] small = new long[count];
        for (int p = 0; p < count; p++)
        {
            BigInteger entry = entryAt(p);
            if (entry.GetBitLength() > IntegerVector.SmallBits)
                return IntegerVector.Own([.. Enumerable.Range(0, count).Select(entryAt)]);
            small[p] = (long)entry;
        }

        return IntegerVector.Own(small);
    }

    /// <summary>This table, which must have no missing entries.</summary>
    public DenseTable Complete()
    {
        CheckComplete();
        return this;
    }

    public override Func<int, int> IndicesIn(int mode) => new Unfolding(Shape, mode).IndexOf;

    public override Rational? EntryAt(int[] index)
    {
        int position = 0;
        for (int mode = 0; mode < index.Length; mode++)
            position = position * Shape[mode] + index[mode];
        return EntryAt(position);
    }

    public override IReadOnlyList<Term> ToTerms(IReadOnlyList<Block> blocks) => TableFactoring.ToTerms(blocks, Complete().Entries);

    public override DenseTable ToDense() => this;

    public override TableData Affine(int shift, int scale)
    {
        BigInteger offset = shift * Entries.Denominator;
        return new DenseTable(Shape, Map(Entries, (entry, p) => Missing?.SignAt(p) > 0 ? 0 : offset + scale * entry));
    }

    public override IntegerVector[] SliceKeys(int mode) => new Unfolding(Shape, mode).Slices(
        Missing is null ? Numerators : IntegerVector.Combine([Numerators, Missing], [2, 1]));

    public override DenseTable Pick(int mode, int[] indices)
    {
        int[] positions = new Unfolding(Shape, mode).Positions(indices), shape = [.. Shape];
        shape[mode] = indices.Length;
        return Gather(shape, positions);
    }

    public override DenseTable Transposed() => WithModes([1, 0]);

    /// <summary>The table whose mode j is this one's mode <c>order[j]</c>.</summary>
    public DenseTable WithModes(int[] order)
    {
        int[] positions = [0];
        foreach (int mode in order)
        {
            var view = new Unfolding(Shape, mode);
            int[] starts = positions;
            positions = new int[starts.Length * view.Size];
            for (int p = 0; p < positions.Length; p++)
                positions[p] = starts[p / view.Size] + p % view.Size * view.After;
        }

        return Gather(Array.ConvertAll(order, mode => Shape[mode]), positions);
    }

    public override DenseTable WithZeroForMissing() => new(Shape, Entries);

    /// <summary>The columns of a matrix.</summary>
    public Weights[] Columns() => Shape.Length == 2
        ? [.. new Unfolding(Shape, 1).Slices(Numerators).Select(column => new Weights(column, Entries.Denominator))]
        : throw new UnsuitableInputException($"A matrix is needed, but the table's shape is {Describe(Shape)}.");

    /// <summary>The exact value of Σ entry(k₁, …, kₛ) · x¹[k₁] ⋯ xˢ[kₛ].</summary>
    public Rational Evaluate(ulong[][] chosen, Domain domain)
    {
        // The products of the variables, which are 1 or the domain's other value, built up one mode at a time.
        ulong[] products = [1];
        for (int mode = 0, count = 1; mode < Shape.Length; count *= Shape[mode++])
        {
            ulong[] next = Bits.Empty(count * Shape[mode]);
            for (int p = 0; p < count; p++)
            {
                bool isOne = Bits.Get(products, p);
                for (int k = 0; k < Shape[mode] && (isOne || domain == Domain.Spin); k++)
                {
                    if (Bits.Get(chosen[mode], k) == isOne)
                        Bits.Set(next, p * Shape[mode] + k);
                }
            }

            products = next;
        }

        return Exact.Reduce(Entries.Evaluate(products, domain));
    }

    public static Rational Dot(Weights first, Weights second)
    {
        BigInteger sum = 0;
        for (int k = 0; k < first.Count; k++)
            sum += first.Numerators[k] * second.Numerators[k];
        return Exact.Ratio(sum, first.Denominator * second.Denominator);
    }

    public static Rational Magnitude(Weights weights)
    {
        (BigInteger negative, BigInteger positive) = weights.Numerators.SignedTotals();
        return Exact.Ratio(positive - negative, weights.Denominator);
    }

    private DenseTable Gather(int[] shape, int[] positions) =>
        new(shape, new Weights(Numerators.Pick(positions), Entries.Denominator), Missing?.Pick(positions));
}
