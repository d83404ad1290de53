using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Images;

/// <summary>The scale of an image's values: those of its part, divided by two to a power.</summary>
internal readonly record struct ImageScale(int Exponent)
{
    /// <summary>A double that is at most the value on this scale.</summary>
    public double RoundDown(BigInteger value) => Math.BitDecrement(Exact.ToDouble(value, 1, -Exponent));

    /// <summary>A bound on this scale as one on the part's values, which are whole. Null when it is not finite.</summary>
    public BigInteger? ToBound(double bound)
    {
        if (!double.IsFinite(bound))
            return null;
        (long mantissa, int exponent) = Exact.Decompose(bound);
        return (BigInteger)mantissa << (exponent + Exponent);
    }
}

/// <summary>A part in floating point.</summary>
internal interface IImage
{
    IntegerProblem Problem { get; }

    ImageScale Scale { get; }
}
