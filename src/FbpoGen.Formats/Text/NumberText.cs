using System.Globalization;
using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Text;

/// <summary>Writes exact numbers as decimals.</summary>
internal static class NumberText
{
    /// <summary>The number's decimal form, or null when that does not end.</summary>
    public static string? ExactDecimal(Rational value)
    {
        value = Exact.Reduce(value);
        int twos = (int)BigInteger.TrailingZeroCount(value.Denominator);
        BigInteger odd = value.Denominator >> twos;
        int fives = (int)Math.Round(BigInteger.Log(odd, 5)), places = Math.Max(twos, fives);
        if (odd != BigInteger.Pow(5, fives))
            return null;
        string digits = (BigInteger.Abs(value.Numerator) * BigInteger.Pow(10, places) / value.Denominator)
            .ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return (value.Sign < 0 ? "-" : "") + (places == 0 ? digits : digits.Insert(digits.Length - places, "."));
    }

    /// <summary>Rounds to some significant digits, at any magnitude.</summary>
    public static string Rounded(Rational value, int digits = 12)
    {
        double rounded = Exact.ToDouble(value);
        if (value.IsZero || double.IsNormal(rounded))
            return rounded.ToString($"g{digits}", CultureInfo.InvariantCulture);
        int power = (int)Math.Floor(
            BigInteger.Log10(BigInteger.Abs(value.Numerator)) - BigInteger.Log10(BigInteger.Abs(value.Denominator)));
        var scale = new Rational(BigInteger.Pow(10, Math.Abs(power)), 1);
        string exponent = power.ToString("'e+'0;'e-'0", CultureInfo.InvariantCulture);
        return Rounded(power < 0 ? value * scale : value / scale, digits) + exponent;
    }
}
