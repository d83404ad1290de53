using System.Numerics;
using Rationals;

namespace FbpoGen.Numerics;

/// <summary>Converts an exact result to a term's number type. A direction of 1 rounds up, −1 down, and 0 to the nearest.</summary>
internal static class ResultConversion
{
    private const int DecimalBits = 96;
    private const int MostDecimalPlaces = 28;

    /// <summary>Null when the type has no such number.</summary>
    public static T? To<T>(Rational value, int direction)
        where T : struct => (T?)(default(T) switch
        {
            int => ToInteger<int>(value, direction),
            long => ToInteger<long>(value, direction),
            BigInteger => Round(value, direction),
            float => ToBinary<float>(value, direction),
            double => ToBinary<double>(value, direction),
            decimal => ToDecimal(value, direction),
            _ => (object?)value,
        });

    public static OverflowException Overflow<T>(string subject, string exactMember) =>
        new($"{subject} is out of the range of {typeof(T).Name}. Read {exactMember} instead.");

    private static BigInteger Round(Rational value, int direction) => value.Denominator.IsOne
        ? value.Numerator
        : direction > 0 ? -Exact.Floor(-value) : Exact.Floor(direction < 0 ? value : value + new Rational(1, 2));

    private static T? ToInteger<T>(Rational value, int direction)
        where T : struct, IBinaryInteger<T>
    {
        BigInteger rounded = Round(value, direction);
        T clamped = T.CreateSaturating(rounded);
        return BigInteger.CreateChecked(clamped) == rounded ? clamped : null;
    }

    private static T? ToBinary<T>(Rational value, int direction)
        where T : struct, IBinaryFloatingPointIeee754<T>
    {
        T near = T.CreateTruncating(Exact.ToDouble(value));
        bool mayBeInward = direction != 0 && T.IsFinite(near);
        if (mayBeInward && Exact.Reduce(value - Exact.FromDouble(double.CreateChecked(near))).Sign * direction > 0)
            near = direction > 0 ? T.BitIncrement(near) : T.BitDecrement(near);
        return T.IsFinite(near) ? near : null;
    }

    // A fraction in lowest terms whose digits fit in a word. The last of those is not zero, unless it is a whole number.
    private static decimal? ToShortDecimal(Rational value)
    {
        if (value.Numerator.GetBitLength() > 62 || value.Denominator.Sign <= 0 || value.Denominator.GetBitLength() > 62)
            return null;
        int twos = BitOperations.TrailingZeroCount((long)value.Denominator);
        int fives = Words.PowersOfFive.IndexOf((long)value.Denominator >> twos), scale = Math.Max(twos, fives);
        bool hasFewPlaces = fives >= 0 && scale <= MostDecimalPlaces;
        if (!hasFewPlaces || !Words.TryScale((long)value.Numerator, scale - twos, scale - fives, out long digits))
            return null;
        ulong magnitude = Words.Magnitude(digits);
        return new decimal((int)magnitude, (int)(magnitude >> 32), 0, digits < 0, (byte)scale);
    }

    private static decimal? ToDecimal(Rational value, int direction)
    {
        if (ToShortDecimal(value) is { } exact)
            return exact;
        for (int scale = MostDecimalPlaces; scale >= 0; scale--)
        {
            BigInteger rounded = Round(value * BigInteger.Pow(10, scale), direction), digits = BigInteger.Abs(rounded);
            if (digits.GetBitLength() > DecimalBits)
                continue;
            for (; scale > 0 && (digits % 10).IsZero; scale--)
                digits /= 10;
            var bits = (UInt128)digits;
            return new decimal((int)bits, (int)(bits >> 32), (int)(bits >> 64), rounded.Sign < 0, (byte)scale);
        }

        return null;
    }
}
