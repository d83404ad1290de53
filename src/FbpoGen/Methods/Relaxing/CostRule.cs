using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Fixes the items whose other value costs more than the region has room for. In the symbols of <see cref="RoundForm"/>, and for any
/// p, Σ Dₖ(sₖ − ⟨gₖ, p⟩ / Dₖ)² is at most T − |y|² + |y − Rᵀp|². With p = C(w + v) and C close to R⁻ᵀL⁻ᵀ, the last term all but
/// vanishes, and the certificate bounds σ(T − |y|²) + |v|² by the region's squared radius. One instance serves one thread.
/// </summary>
internal sealed class CostRule(FreeSpins free, ItemRanges ranges, MatrixKernels kernels, int forms)
{
    private readonly Triangles _triangles = new(kernels, forms);
    private readonly Matrix _product = new(forms, forms);
    private readonly double[] _lengths = new double[forms];

    /// <summary>Adds to the spins that are decided. False when some item has neither value left.</summary>
    public bool TryDecide(Region region, Span<sbyte> decided)
    {
        Pass pass = region.Pass;
        double radius = Invert(region), scale = pass.Certificate.Scale;
        kernels.Combine(ranges.Direction, pass.Pull, ranges.Map);
        Doubles.Scale(ranges.Doubts, _lengths, (2 * forms + 4) * Rounding.Step * Doubles.Norm(pass.Pull));
        ranges.Enclose(radius);
        for (int k = 0; k < decided.Length; k++)
        {
            // Both sides are times Dₖ. By Cauchy and Schwarz, the two ways in which a spin can stray share the one radius.
            double weight = pass.Multipliers[k];
            double stray = (radius * Math.Sqrt(ranges.Squares[k] + weight / scale) + ranges.Margins[k]) * Rounding.Up;
            if (!(weight + Math.Abs(ranges.Middles[k]) > stray))
                continue;
            sbyte spin = (sbyte)(ranges.Middles[k] > 0 ? 1 : -1);
            if (decided[k] == -spin)
                return false;
            decided[k] = spin;
        }

        return true;
    }

    /// <summary>Leaves Cᵀ in the ranges' map, and returns the region's radius, widened for what is left of σ|y − Rᵀp|².</summary>
    public double Invert(Region region)
    {
        (Pass pass, Matrix map) = (region.Pass, ranges.Map);
        map.Clear();
        for (int i = 0; i < forms; i++)
            map[i, i] = 1;
        foreach (FreeBlock block in free.Blocks)
            _triangles.SolveTransposed(block.Of(pass.Ellipsoid.Root), block.Of(map));
        _triangles.SolveTransposed(pass.Factor, map);
        map.ColumnNorms(_lengths);

        // Since y − Rᵀp = (I − RᵀCLᵀ)y, this measures that matrix, and adds the rounding of the measurement.
        kernels.MultiplyTransposed(ranges.Scratch, map, pass.Factor);
        pass.Ellipsoid.Transform(_product, ranges.Scratch, free, kernels);
        double squares = 0;
        for (int i = 0; i < forms; i++)
        {
            _product[i, i] -= 1;
            squares += Doubles.Dot(_product[i], _product[i]);
        }

        double size = pass.Certificate.FactorNorm * Doubles.Dot(_lengths, pass.Ellipsoid.Lengths);
        double miss = Math.Sqrt(squares) + (2 * forms + 4) * Rounding.Step * size;
        return Math.Sqrt(region.Radius * region.Radius + pass.Certificate.Scale * miss * miss * pass.Ellipsoid.Total) * Rounding.Up;
    }
}
