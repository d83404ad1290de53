using System.Numerics;

namespace FbpoGen.Numerics;

/// <summary>A conversion that is quicker than a correctly rounded one.</summary>
internal static class Approximate
{
    /// <summary>value × 2^exponent, within 2⁻⁵² of itself unless it underflows, and exact if the value has at most 53 bits.</summary>
    public static double Scaled(BigInteger value, int exponent)
    {
        int cut = (int)Math.Max(0, value.GetBitLength() - IntegerVector.SmallBits);
        return Math.ScaleB((long)(value >> cut), cut + exponent);
    }
}
