using System.Diagnostics;
using System.Numerics;
using Rationals;

namespace FbpoGen.Numerics;

/// <summary>
/// An exact fraction in machine words: an odd (or zero) numerator over an odd denominator, times a power of two. It need not be in
/// lowest terms. A number that does not fit is the default value, which spreads through every operation as NaN does.
/// </summary>
internal readonly record struct WordRatio(long Numerator, long Denominator, int Twos)
{
    public static WordRatio Zero => new(0, 1, 0);

    public static WordRatio One => new(1, 1, 0);

    public bool Fits => Denominator != 0;

    public bool IsZero => Fits && Numerator == 0;

    public static WordRatio operator *(WordRatio left, WordRatio right) =>
        Words.TryMultiply(left.Numerator, right.Numerator, out long numerator)
        && Words.TryMultiply(left.Denominator, right.Denominator, out long denominator)
            ? new(numerator, denominator, left.Twos + right.Twos)
            : default;

    public static WordRatio Of(Rational value)
    {
        (BigInteger above, BigInteger below) = (value.Numerator, value.Denominator);
        if (below.IsOne && above.IsOne)
            return One;
        if (below.IsZero || above.IsZero)
            return below.IsZero ? default : Zero;
        (long numerator, int twosAbove) = OddPart(above);
        (long denominator, int twosBelow) = OddPart(below);
        return numerator == 0 ? default : new(numerator * Math.Sign(denominator), Math.Abs(denominator), twosAbove - twosBelow);
    }

    /// <summary>2^twos × 5^fives, where the second power is not positive.</summary>
    public static WordRatio Power(int twos, int fives) =>
        -fives < Words.PowersOfFive.Length ? new(1, Words.PowersOfFive[-fives], twos) : default;

    /// <summary>A number that goes a whole number of times into each of two. It is positive unless both are zero.</summary>
    public static WordRatio CommonUnit(WordRatio left, WordRatio right)
    {
        if (!left.Fits || !right.Fits)
            return default;
        if (left.IsZero || right.IsZero)
            return (left.IsZero ? right : left) with { Numerator = Math.Abs(left.Numerator + right.Numerator) };

        long numerator = left.Numerator == 1 ? 1 : Words.Gcd(Math.Abs(left.Numerator), Math.Abs(right.Numerator));
        long missing = left.Denominator == right.Denominator ? 1 : right.Denominator / Words.Gcd(left.Denominator, right.Denominator);
        return Words.TryMultiply(left.Denominator, missing, out long denominator)
            ? new(numerator, denominator, Math.Min(left.Twos, right.Twos))
            : default;
    }

    /// <summary>
    /// How often a <see cref="CommonUnit"/> of this number goes into it, and that count's size to within a few roundings. The count
    /// means nothing if its size is over 2¹²⁶.
    /// </summary>
    public (Int128 Count, double Size) In(WordRatio unit)
    {
        if (Numerator == 0)
            return (0, 0);
        long above = unit.Numerator == 1 ? Numerator : Numerator / unit.Numerator;
        long below = unit.Denominator == Denominator ? 1 : unit.Denominator / Denominator;
        int twos = Twos - unit.Twos;
        Debug.Assert(above * unit.Numerator == Numerator && below * Denominator == unit.Denominator && twos >= 0, "It is a unit.");
        double size = Math.Abs((double)above) * below;
        return (((Int128)above * below) << twos, twos == 0 ? size : Math.ScaleB(size, twos));
    }

    public Rational ToRational() => Times(1);

    /// <summary>A multiple of this number, in lowest terms.</summary>
    public Rational Times(BigInteger count) => Twos >= 0
        ? Exact.Ratio((count * Numerator) << Twos, Denominator)
        : Exact.Ratio(count * Numerator, (BigInteger)Denominator << -Twos);

    // The odd part is zero when it does not fit.
    private static (long Odd, int Twos) OddPart(BigInteger value)
    {
        if (value.GetBitLength() < 63)
        {
            int zeros = BitOperations.TrailingZeroCount((long)value);
            return ((long)value >> zeros, zeros);
        }

        int twos = (int)BigInteger.TrailingZeroCount(value);
        BigInteger odd = value >> twos;
        return (odd.GetBitLength() < 63 ? (long)odd : 0, twos);
    }
}
