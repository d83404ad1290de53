using FbpoGen.Numerics;

namespace FbpoGen.Methods.Picking;

/// <summary>No selection of a node is worth more than the base plus the extras of the candidates that it picks.</summary>
/// <param name="Base">It includes a margin for the rounding of any such sum.</param>
/// <param name="Extras">One for each candidate.</param>
internal sealed record LinearBound(double Base, double[] Extras)
{
    /// <summary>
    /// With m places left, v + Σ gₖ is a mean of v and the points v + m gₖ. F is convex, so it is at most the same mean of their
    /// values.
    /// </summary>
    /// <param name="alone">At least F(v).</param>
    /// <param name="repeated">At least F(v + m gₖ), for each candidate.</param>
    /// <param name="places">m.</param>
    public static LinearBound Of(double alone, double[] repeated, int places)
    {
        // A bound adds the base and up to m extras, each at most the size over m, and then swaps one of those for another.
        double size = Math.Abs(alone) + repeated.Max(Math.Abs);
        double margin = 4 * (places + 4) * Rounding.Step * size + Rounding.Floor;
        return new LinearBound(alone + margin, Array.ConvertAll(repeated, value => (value - alone) / places));
    }
}
