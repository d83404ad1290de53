using System.Collections.Concurrent;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Text;

/// <summary>
/// A number exactly as written: Mantissa × 10^Exponent, or <see cref="Long"/> when it is a fraction or has many digits.
/// </summary>
internal readonly record struct Number(long Mantissa, short Exponent = 0, StrongBox<Rational>? Long = null)
{
    private const int WordDigits = 18;

    public static Number Of(Rational value) => new(0, 0, new StrongBox<Rational>(value));

    public Rational ToRational() =>
        Long?.Value ?? (Exponent == 0 ? new Rational(Mantissa, 1) : Scale(Mantissa, Exponent));

    /// <summary>The number, if it is whole and fits in a machine word.</summary>
    public long? AsWhole()
    {
        if (this is { Long: null, Exponent: 0 })
            return Mantissa;
        Rational value = ToRational();
        return value.Denominator.IsOne && value.Numerator.GetBitLength() < 63 ? (long)value.Numerator : null;
    }

    public Number Negate() => Long is null ? this with { Mantissa = -Mantissa } : Of(-Long.Value);

    /// <summary>Reads a number, or throws an error that points at <paramref name="offset"/>.</summary>
    public static Number Parse(ReadOnlySpan<byte> text, InputFile file, int offset)
    {
        NumberFault fault = TryParse(text, out Number number);
        return fault == NumberFault.None ? number : throw file.ErrorAt(offset, Describe(fault, text));
    }

    public static string Describe(NumberFault fault, ReadOnlySpan<byte> text) => Excerpt.Quote(text) + fault switch
    {
        NumberFault.ZeroDenominator => " divides by zero.",
        NumberFault.TooManyDigits => $" is over the limit of {InputLimits.Digits:N0} digits.",
        NumberFault.ExponentTooLarge => $" has an exponent beyond the limit of ±{InputLimits.Exponent:N0}.",
        _ => " is not a number.",
    };

    /// <summary>Reads an integer, a decimal with an optional exponent, or one of those over another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NumberFault TryParse(ReadOnlySpan<byte> text, out Number number, byte mark = (byte)'.')
    {
        NumberFault fault = TryParseDecimal(text, mark, out number);
        return fault == NumberFault.NotANumber ? TryParseFraction(text, mark, out number) : fault;
    }

    private static NumberFault TryParseFraction(ReadOnlySpan<byte> text, byte mark, out Number number)
    {
        number = default;
        int slash = text.IndexOf((byte)'/');
        if (slash < 0)
            return NumberFault.NotANumber;
        NumberFault first = TryParseDecimal(text[..slash], mark, out Number above);
        NumberFault second = TryParseDecimal(text[(slash + 1)..], mark, out Number below);
        if (first != NumberFault.None || second != NumberFault.None)
            return first == NumberFault.None || second == NumberFault.NotANumber ? second : first;
        (Rational top, Rational bottom) = (above.ToRational(), below.ToRational());
        if (bottom.IsZero)
            return NumberFault.ZeroDenominator;
        number = Of(Exact.Ratio(top.Numerator * bottom.Denominator, top.Denominator * bottom.Numerator));
        return NumberFault.None;
    }

    private static NumberFault TryParseDecimal(ReadOnlySpan<byte> text, byte mark, out Number number)
    {
        number = default;
        int start = text is [(byte)'-' or (byte)'+', ..] ? 1 : 0, end = start, point = -1, significant = 0;
        long mantissa = 0;
        for (; end < text.Length; end++)
        {
            uint digit = (uint)(text[end] - '0');
            if (digit <= 9)
            {
                mantissa = unchecked(mantissa * 10 + digit);
                significant += significant > 0 || digit > 0 ? 1 : 0;
            }
            else if (text[end] == mark && point < 0)
            {
                point = end;
            }
            else
            {
                break;
            }
        }

        int digits = end - start - (point < 0 ? 0 : 1), exponent = 0;
        if (digits == 0 || (end < text.Length && !TryParseExponent(text[end..], hasPoint: point >= 0, out exponent)))
            return NumberFault.NotANumber;
        if (digits > InputLimits.Digits)
            return NumberFault.TooManyDigits;
        if (Math.Abs(exponent) > InputLimits.Exponent)
            return NumberFault.ExponentTooLarge;

        exponent -= point < 0 ? 0 : end - point - 1;
        number = significant > WordDigits
            ? FromDigits(text[..end], exponent)
            : Trimmed(text[0] == '-' ? -mantissa : mantissa, exponent);
        return NumberFault.None;
    }

    // Without its trailing zeros, 1.000 stays an integer.
    private static Number Trimmed(long mantissa, int exponent)
    {
        for (; exponent < 0 && mantissa != 0 && mantissa % 10 == 0; exponent++)
            mantissa /= 10;
        return new Number(mantissa, (short)(mantissa == 0 ? 0 : exponent));
    }

    private static Number FromDigits(ReadOnlySpan<byte> text, int exponent)
    {
        string all = string.Concat(System.Text.Encoding.ASCII.GetString(text).Split('.', ',')), digits = all.TrimEnd('0');
        int power = exponent + all.Length - digits.Length;
        var mantissa = BigInteger.Parse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
        return mantissa.GetBitLength() < 64 && mantissa != long.MinValue
            ? new Number((long)mantissa, (short)power)
            : Of(Scale(mantissa, power));
    }

    private static bool TryParseExponent(ReadOnlySpan<byte> text, bool hasPoint, out int exponent)
    {
        exponent = 0;
        int start = text is [_, (byte)'-' or (byte)'+', ..] ? 2 : 1;

        // Fortran writes D for E, after a point or before a sign. With neither, as in 1d2, it is more likely a name.
        bool isFortran = (text[0] | 0x20) == 'd' && (hasPoint || start == 2);
        if (((text[0] | 0x20) != 'e' && !isFortran) || start >= text.Length)
            return false;
        foreach (byte next in text[start..])
        {
            if (!char.IsAsciiDigit((char)next))
                return false;
            exponent = Math.Min(exponent * 10 + next - '0', 10 * InputLimits.Exponent);
        }

        exponent = text[1] == '-' ? -exponent : exponent;
        return true;
    }

    private static Rational Scale(BigInteger mantissa, int exponent) =>
        exponent >= 0 ? new Rational(mantissa * PowerOfTen(exponent), 1) : Exact.Ratio(mantissa, PowerOfTen(-exponent));

    private static BigInteger PowerOfTen(int exponent) => exponent < 100 ? BigInteger.Pow(10, exponent) : LargePowers.Of(exponent);

    // A few bytes of text can ask for a power that is slow to compute, again and again.
    private static class LargePowers
    {
        private static readonly ConcurrentDictionary<int, BigInteger> Known = [];

        public static BigInteger Of(int exponent) => Known.GetOrAdd(exponent, power => BigInteger.Pow(10, power));
    }
}

internal enum NumberFault
{
    None,
    NotANumber,
    ZeroDenominator,
    TooManyDigits,
    ExponentTooLarge,
}
