using System.Collections;
using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>
/// An immutable list of exact numbers, held compactly over one denominator. Write integers and fractions as a collection
/// expression, <c>[3, -1, 4]</c>, or copy any numbers with <c>Weights.From</c>.
/// </summary>
[CollectionBuilder(typeof(Weights), nameof(Create))]
public sealed class Weights : IReadOnlyList<Rational>
{
    internal Weights(IntegerVector numerators, BigInteger denominator)
    {
        BigInteger divisor = numerators.Gcd(denominator) * denominator.Sign;
        Numerators = numerators.DividedBy(divisor);
        Denominator = denominator / divisor;
    }

    /// <inheritdoc/>
    public int Count => Numerators.Length;

    internal IntegerVector Numerators { get; }

    /// <summary>Positive, and as small as it can be, so that equal lists have equal parts.</summary>
    internal BigInteger Denominator { get; }

    /// <summary>One weight, in lowest terms.</summary>
    public Rational this[int index] => Exact.Ratio(Numerators[index], Denominator);

    /// <summary>Builds the weights of a collection expression.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Weights Create(ReadOnlySpan<Rational> values) => From(values.ToArray());

    /// <summary>Copies integers.</summary>
    public static Weights From(params int[] values) => From(values.AsEnumerable());

    /// <summary>Copies integers.</summary>
    /// <remarks>With this overload, C# 12 can tell what <c>Weights.From([1, 2])</c> means.</remarks>
    public static Weights From(ReadOnlySpan<int> values) => From(values.ToArray());

    /// <summary>Copies integers.</summary>
    public static Weights From(params long[] values) => From(values.AsEnumerable());

    /// <summary>Copies finite doubles, each at its exact binary value.</summary>
    public static Weights From(params double[] values) => From(values.AsEnumerable());

    /// <summary>Copies decimals, exactly.</summary>
    public static Weights From(params decimal[] values) => From(values.AsEnumerable());

    /// <summary>Copies integers.</summary>
    public static Weights From(IEnumerable<int> values) => From(values.Select(value => (long)value));

    /// <summary>Copies integers.</summary>
    public static Weights From(IEnumerable<long> values) => new(IntegerVector.Own(values.ToArray()), 1);

    /// <summary>Copies integers.</summary>
    public static Weights From(IEnumerable<BigInteger> values) => new(IntegerVector.Own(values.ToArray()), 1);

    /// <summary>Copies finite doubles, each at its exact binary value.</summary>
    public static Weights From(IEnumerable<double> values) => Collect(values, (builder, value) => builder.Add(value));

    /// <summary>Copies decimals, exactly.</summary>
    public static Weights From(IEnumerable<decimal> values) => Collect(values, (builder, value) => builder.Add(value));

    /// <summary>Copies fractions.</summary>
    public static Weights From(IEnumerable<Rational> values) => Collect(values, (builder, value) => builder.Add(value));

    /// <inheritdoc/>
    public IEnumerator<Rational> GetEnumerator()
    {
        for (int k = 0; k < Count; k++)
            yield return this[k];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The sum of at least one scaled list.</summary>
    internal static Weights Sum(IReadOnlyList<(Rational Scale, Weights Weights)> parts)
    {
        (BigInteger[] scales, BigInteger denominator) =
            Exact.OverOneDenominator([.. parts.Select(part => Exact.Reduce(part.Scale / part.Weights.Denominator))]);
        return new Weights(IntegerVector.Combine([.. parts.Select(part => part.Weights.Numerators)], scales), denominator);
    }

    internal bool SameAs(Weights other) => Denominator == other.Denominator && Numerators.Equals(other.Numerators);

    /// <summary>The sum of each weight times its variable's value. It need not be in lowest terms.</summary>
    internal Rational Evaluate(ReadOnlySpan<ulong> chosen, Domain domain)
    {
        BigInteger sum = Numerators.Sum(chosen);
        if (domain == Domain.Spin)
        {
            (BigInteger negative, BigInteger positive) = Numerators.SignedTotals();
            sum = 2 * sum - negative - positive;
        }

        return new Rational(sum, Denominator);
    }

    private static Weights Collect<T>(IEnumerable<T> values, Action<WeightsBuilder, T> add)
    {
        ArgumentNullException.ThrowIfNull(values);
        var builder = new WeightsBuilder(values.TryGetNonEnumeratedCount(out int count) ? count : 0);
        foreach (T value in values)
            add(builder, value);
        return builder.Build();
    }
}
