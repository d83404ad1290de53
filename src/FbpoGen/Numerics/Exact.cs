using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using Rationals;

namespace FbpoGen.Numerics;

/// <summary>Conversions that <see cref="Rational"/> lacks or only approximates.</summary>
internal static class Exact
{
    /// <summary>The fraction in lowest terms, with a positive denominator.</summary>
    public static Rational Ratio(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsOne)
            return new Rational(numerator, denominator);
        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        return new Rational(numerator / divisor, denominator / divisor);
    }

    public static Rational Reduce(Rational value) => Ratio(value.Numerator, value.Denominator);

    /// <summary>Reduces a caller's number, and refuses <c>default(Rational)</c>, which is not zero but NaN.</summary>
    public static Rational Checked(Rational value, string parameter) =>
        value.Denominator.IsZero
            ? throw new ArgumentException("The number is NaN, as default(Rational) is.", parameter)
            : Reduce(value);

    public static Rational Sum<T>(IEnumerable<T> items, Func<T, Rational> value)
    {
        Rational sum = Rational.Zero;
        foreach (T item in items)
            sum = Reduce(sum + value(item));
        return sum;
    }

    public static BigInteger Lcm(BigInteger a, BigInteger b) => a / BigInteger.GreatestCommonDivisor(a, b) * b;

    /// <summary>The numerators of some numbers over the least common multiple of their denominators.</summary>
    public static (BigInteger[] Numerators, BigInteger Denominator) OverOneDenominator(Rational[] values)
    {
        BigInteger common = BigInteger.One;
        foreach (Rational value in values)
            common = Lcm(common, value.Denominator);
        return (Array.ConvertAll(values, value => value.Numerator * (common / value.Denominator)), common);
    }

    public static BigInteger Floor(Rational value)
    {
        Rational reduced = Reduce(value);
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(reduced.Numerator, reduced.Denominator);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    public static BigInteger Ceiling(Rational value) => -Floor(-value);

    /// <summary>Splits a finite double into an odd (or zero) integer and a power of two.</summary>
    public static (long Mantissa, int Exponent) Decompose(double value)
    {
        if (!double.IsFinite(value))
            throw new ArgumentException("NaN and infinity have no exact value.", nameof(value));
        if (value == 0)
            return (0, 0);

        // A subnormal number has no leading one, and the exponent of the least normal one.
        long bits = BitConverter.DoubleToInt64Bits(value);
        int biased = (int)(bits >> 52) & 0x7FF;
        long magnitude = bits & ((1L << 52) - 1) | (biased == 0 ? 0 : 1L << 52);
        int zeros = BitOperations.TrailingZeroCount(magnitude);
        return ((magnitude >> zeros) * (bits >> 63 | 1), Math.Max(biased, 1) - 1075 + zeros);
    }

    public static Rational FromDouble(double value)
    {
        (long mantissa, int exponent) = Decompose(value);
        return exponent >= 0
            ? new Rational((BigInteger)mantissa << exponent, 1)
            : new Rational(mantissa, BigInteger.One << -exponent);
    }

    /// <summary>Splits a decimal into an integer and the number of digits after the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Int128 Mantissa, int Scale) Decompose(decimal value)
    {
        Span<int> bits = [0, 0, 0, 0];
        decimal.GetBits(value, bits);
        var magnitude = new Int128((uint)bits[2], (ulong)(uint)bits[1] << 32 | (uint)bits[0]);
        return (bits[3] < 0 ? -magnitude : magnitude, value.Scale);
    }

    public static Rational FromDecimal(decimal value)
    {
        (Int128 mantissa, int scale) = Decompose(value);
        return Ratio(mantissa, BigInteger.Pow(10, scale));
    }

    /// <summary>The nearest double, ties to even. Infinite when the value is out of range.</summary>
    public static double ToDouble(Rational value) => ToDouble(value.Numerator, value.Denominator, 0);

    /// <summary>The nearest double to numerator / denominator × 2^exponent, ties to even.</summary>
    public static double ToDouble(BigInteger numerator, BigInteger denominator, int exponent)
    {
        if (numerator.IsZero)
            return 0;
        int sign = numerator.Sign * denominator.Sign;
        (numerator, denominator) = (BigInteger.Abs(numerator), BigInteger.Abs(denominator));

        // A quotient of 55 or 56 bits, with its last bit set when the division is inexact, rounds as the true value does.
        int shift = 55 - (int)(numerator.GetBitLength() - denominator.GetBitLength());
        (BigInteger quotient, BigInteger remainder) = shift >= 0
            ? BigInteger.DivRem(numerator << shift, denominator)
            : BigInteger.DivRem(numerator, denominator << -shift);
        long bits = (long)quotient | (remainder.IsZero ? 0L : 1L);
        int dropped = Math.Max(64 - BitOperations.LeadingZeroCount((ulong)bits) - 53, -1074 - (exponent - shift));
        if (dropped > 57)
            return 0;
        long kept = bits >> dropped, rest = bits - (kept << dropped), half = 1L << (dropped - 1);
        if (rest > half || (rest == half && (kept & 1) == 1))
            kept++;
        return sign * Math.ScaleB(kept, exponent - shift + dropped);
    }

    /// <summary>|bound − value| / |value|: zero when they are equal, and infinite when only the value is zero.</summary>
    public static double RelativeGap(Rational value, Rational bound) =>
        value == bound ? 0
        : value.IsZero ? double.PositiveInfinity
        : Math.Abs(ToDouble((bound - value) / value));

    /// <summary>"7" or "-7/2", in lowest terms, in every culture.</summary>
    public static string Format(Rational value)
    {
        Rational reduced = Reduce(value);
        string numerator = reduced.Numerator.ToString(CultureInfo.InvariantCulture);
        return reduced.Denominator.IsOne ? numerator : $"{numerator}/{reduced.Denominator.ToString(CultureInfo.InvariantCulture)}";
    }
}
