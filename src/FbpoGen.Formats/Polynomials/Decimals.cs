using System.Numerics;
using FbpoGen.Formats.Text;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>For the formats that have decimals but no fractions.</summary>
internal static class Decimals
{
    /// <summary>The least multiplier that makes all the numbers' decimals end.</summary>
    public static BigInteger ScaleFor(IEnumerable<Rational> numbers)
    {
        BigInteger scale = numbers.Select(number => Exact.Reduce(number).Denominator).Distinct()
            .Aggregate(BigInteger.One, Exact.Lcm);
        return scale / BigInteger.GreatestCommonDivisor(scale, BigInteger.Pow(10, (int)scale.GetBitLength()));
    }

    public static string Plain(Rational number) => NumberText.ExactDecimal(number)!;

    public static string Signed(Rational number) => (number.Sign < 0 ? "" : "+") + Plain(number);
}
