using FbpoGen.Matrices;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// One choice of multipliers, with what <see cref="Merit"/> has found for it. The symbols are those of <see cref="RoundForm"/>.
/// </summary>
internal sealed class Pass(int forms, int items, int prices)
{
    /// <summary>The free items' weights, and then the prices that are in use.</summary>
    public double[] Multipliers { get; } = new double[items + prices];

    /// <summary>The sum of the weights' logarithms, less that at the first pass.</summary>
    public double LogWeights { get; set; }

    public Ellipsoid Ellipsoid { get; } = new(forms);

    public Certificate Certificate { get; set; }

    /// <summary>Lᵀ.</summary>
    public Matrix Factor { get; } = new(forms, forms);

    /// <summary>w.</summary>
    public double[] Pull { get; } = new double[forms];

    /// <summary>Pᵀ = L⁻¹Rᵀ, so that u = P Lᵀy.</summary>
    public Matrix Shape { get; } = new(forms, forms);

    /// <summary>Pw, which is u where the relaxation is largest.</summary>
    public double[] Move { get; } = new double[forms];

    /// <summary>Each free item's spin there, which need not be within ±1.</summary>
    public double[] Spins { get; } = new double[items];

    public double Merit { get; set; }

    /// <summary>The merit's derivative in the logarithm of each multiplier.</summary>
    public double[] Slope { get; } = new double[items + prices];

    /// <summary>About its second derivative.</summary>
    public double[] Curvature { get; } = new double[items + prices];
}
