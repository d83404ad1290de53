using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>One exact number for each combination of the items of some blocks.</summary>
/// <param name="axes">The blocks, the outermost first. None when the table is zero because no inner selector ever ran.</param>
/// <param name="entries">The numbers, in row-major order.</param>
internal sealed class SumTable(IReadOnlyList<Axis> axes, Weights entries) : NestedSum
{
    private Term[]? _terms;

    public IReadOnlyList<Axis> Axes => axes;

    public Weights Entries => entries;

    /// <summary>Joins one row per item of the outer block. A null row is zero.</summary>
    public static SumTable Stack(Axis outer, SumTable?[] rows)
    {
        (SumTable Row, int Index)[] present =
            [.. rows.Select((row, index) => (Row: row!, index)).Where(entry => entry.Row?.Axes.Count > 0)];
        if (present.Length == 0)
            return new SumTable([], Weights.From(Array.Empty<long>()));

        SumTable first = present[0].Row;
        long size = (long)first.Entries.Count * rows.Length;
        if (size > Array.MaxLength)
            throw new InvalidOperationException(
                $"A table on block '{outer.Block.Name}' has {size} entries, which is too many to hold.");

        BigInteger denominator =
            present.Aggregate(BigInteger.One, (common, entry) => Exact.Lcm(common, entry.Row.Entries.Denominator));
        (IntegerVector Numerators, int Start)[] scaled =
        [
            .. present.Select(entry =>
                (entry.Row.Entries.Numerators.Times(denominator / entry.Row.Entries.Denominator), entry.Index * first.Entries.Count)),
        ];
        return new SumTable([outer, .. first.Axes], new Weights(Join(scaled, (int)size), denominator));
    }

    /// <summary>The table with each entry scaled.</summary>
    public SumTable Times(Rational scale) => scale == Rational.One
        ? this
        : new SumTable(Axes, new Weights(Entries.Numerators.Times(scale.Numerator), Entries.Denominator * scale.Denominator));

    internal override SumTable AsTable() => this;

    internal override IEnumerable<Term> Expand() =>
        _terms ??= Axes.Count == 0 ? []
            : [.. TableFactoring.ToTerms([.. Axes.Select(axis => axis.Block)], Entries).Select(ReadOnAxes)];

    private static IntegerVector Join((IntegerVector Numerators, int Start)[] rows, int size)
    {
        if (rows.All(row => row.Numerators.IsSmall))
        {
            long[] small = new long[size];
            foreach ((IntegerVector numerators, int start) in rows)
                numerators.Small.CopyTo(small.AsSpan(start));
            return IntegerVector.Own(small);
        }

        var large = new BigInteger[size];
        foreach ((IntegerVector numerators, int start) in rows)
        {
            for (int k = 0; k < numerators.Length; k++)
                large[start + k] = numerators[k];
        }

        return IntegerVector.Own(large);
    }

    // A factorization of the entries holds whatever values the variables take, so each factor may be read as signed or not.
    private Term ReadOnAxes(Term term) => new(
        term.Coefficient,
        [.. term.Factors.Select(factor => Axes.First(axis => axis.Block == factor.Block).FactorOf(factor.Weights, Rational.Zero))]);
}
