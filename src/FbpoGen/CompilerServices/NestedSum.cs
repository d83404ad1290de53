using System.ComponentModel;
using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>What a sum nested over some blocks adds up: one exact number for each combination of their items.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class NestedSum
{
    private Term[]? _terms;

    internal NestedSum(IReadOnlyList<Axis> axes, Weights entries) => (Axes, Entries) = (axes, entries);

    /// <summary>Whether this is the zero that stands for a sum which has not been computed.</summary>
    public bool IsUnread { get; internal init; }

    /// <summary>Whether <see cref="Entries"/> says all there is to say.</summary>
    internal virtual bool IsDense => true;

    /// <summary>The blocks, the outermost first. None when the table is zero because no inner selector ever ran.</summary>
    internal IReadOnlyList<Axis> Axes { get; }

    /// <summary>In row-major order.</summary>
    internal Weights Entries { get; }

    /// <summary>Joins one row per item of the outer block. A null row is zero.</summary>
    internal static NestedSum Stack(Axis outer, NestedSum?[] rows)
    {
        (NestedSum Row, int Index)[] present =
            [.. rows.Select((row, index) => (Row: row!, index)).Where(entry => entry.Row?.Axes.Count > 0)];
        if (present.Length == 0)
            return new NestedSum([], Weights.From(Array.Empty<long>()));

        NestedSum first = present[0].Row;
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
        return new NestedSum([outer, .. first.Axes], new Weights(Join(scaled, (int)size), denominator));
    }

    /// <summary>The table with each entry scaled.</summary>
    internal NestedSum Times(Rational scale) => scale == Rational.One
        ? this
        : new NestedSum(Axes, new Weights(Entries.Numerators.Times(scale.Numerator), Entries.Denominator * scale.Denominator));

    /// <summary>Products with one factor on each block, whose sum is the table.</summary>
    internal virtual IEnumerable<Term> Expand() =>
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
        [.. term.Factors.Select(factor =>
            new Form(Axes.First(axis => axis.Block == factor.Block), factor.Weights, Rational.Zero).Factor)]);
}
