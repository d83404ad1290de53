namespace FbpoGen.Numerics;

/// <summary>The constants of the floating-point error bounds. The soundness page of the manual explains their use.</summary>
internal static class Rounding
{
    /// <summary>
    /// 2⁻⁵², twice the relative error of one rounding. A sum of products in which no term passes through more than n
    /// roundings is off by at most n × Step × the sum of their magnitudes, with nearly half of that to spare. The spare
    /// half covers second-order terms, and the rounding of the bound itself.
    /// </summary>
    public const double Step = 1.0 / (1L << 52);

    /// <summary>Makes up for the roundings in computing a radius from non-negative parts: up to about 10⁹ of them.</summary>
    public const double Up = 1 + 1.0 / (1 << 20);

    /// <summary>About 2⁻⁵⁹⁸. Added to radii, it covers underflow, which loses at most 2⁻¹⁰⁷⁴ an operation.</summary>
    public const double Floor = 1e-180;

    /// <summary>The least mass of an item. Its product with <see cref="Floor"/> is still far above underflow.</summary>
    public const double LeastMass = 1e-90;
}
