using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// The expansion, plus a price μ ≥ 0 times h² − (⟨a, z⟩ − m)² for each priced axis a with the range m ± h. That adds nothing negative
/// within the ranges, so there f(z) ≤ Constant + 2⟨Linear, u⟩ + uᵀ Square u. One instance serves one thread.
/// </summary>
internal sealed class Lagrangian(Axes axes, MatrixKernels kernels)
{
    private readonly Matrix _directions = new(axes.Count, axes.Forms), _scaled = new(axes.Count, axes.Forms);
    private readonly double[] _sizes = new double[axes.Count];
    private Expansion _expansion = null!;
    private double _imageError;

    /// <summary>The indices of the priced axes.</summary>
    public int[] Priced { get; private set; } = [];

    /// <summary>A row for each priced axis.</summary>
    public Matrix Directions => _directions.RowSlice(0, Priced.Length);

    /// <summary>For each priced axis, |⟨a, u⟩ + Offset| ≤ Half within its range.</summary>
    public double[] Offsets { get; } = new double[axes.Count];

    public double[] Halves { get; } = new double[axes.Count];

    /// <summary>It includes <see cref="Error"/>.</summary>
    public double Constant { get; private set; }

    public double[] Linear { get; } = new double[axes.Forms];

    public Matrix Square { get; } = new(axes.Forms, axes.Forms);

    /// <summary>All that has been added for rounding, and for what the image leaves out.</summary>
    public double Error { get; private set; }

    /// <param name="node">Has the ranges, and says which are priced.</param>
    /// <param name="centre">The forms with the free spins at 0.</param>
    /// <param name="expansion">The expansion on the node's ranges.</param>
    /// <param name="imageError">How far the part's values can be above the image's.</param>
    public void Load(RelaxNode node, ReadOnlySpan<double> centre, Expansion expansion, double imageError)
    {
        (_expansion, _imageError) = (expansion, imageError);
        Priced = Array.FindAll(Indices.Below(axes.Count), axis => node.Prices[axis] > 0);
        for (int p = 0; p < Priced.Length; p++)
        {
            Span<double> direction = axes.All[Priced[p]];
            direction.CopyTo(_directions[p]);
            (double low, double high) = (node.Low[Priced[p]], node.High[Priced[p]]);

            // The offset is an inner product and three more roundings. Forms are within ±1, and the half is widened to cover it.
            double size = Doubles.SumOfMagnitudes(direction) + Math.Abs(low) + Math.Abs(high);
            Offsets[p] = Doubles.Dot(direction, centre) - (low + high) / 2;
            Halves[p] = (high - low) / 2 + (axes.Forms + 4) * Rounding.Step * size + Rounding.LeastMass;
            _sizes[p] =
                Halves[p] * Halves[p] + Math.Pow(Math.Abs(Offsets[p]) + Doubles.DotOfMagnitudes(direction, expansion.Reach), 2);
        }
    }

    /// <summary>Sets the prices, one for each priced axis.</summary>
    public void Price(ReadOnlySpan<double> prices)
    {
        Expansion expansion = _expansion;
        double constant = expansion.Value, magnitude = 0;
        for (int i = 0; i < Linear.Length; i++)
        {
            Linear[i] = expansion.Gradient[i] / 2 + expansion.Excess[i] * expansion.Away[i];
            constant += expansion.Excess[i] * expansion.Away[i] * expansion.Away[i];
        }

        for (int p = 0; p < prices.Length; p++)
        {
            Doubles.Scale(_scaled[p], _directions[p], -prices[p]);
            Doubles.AddScaled(Linear, _scaled[p], Offsets[p]);
            constant += prices[p] * (Halves[p] * Halves[p] - Offsets[p] * Offsets[p]);
            magnitude += prices[p] * _sizes[p];
        }

        kernels.MultiplyTransposed(Square, Directions, _scaled.RowSlice(0, prices.Length));
        for (int i = 0; i < Linear.Length; i++)
        {
            Doubles.AddScaled(Square[i], expansion.Square[i], 1);
            Square[i, i] += expansion.Excess[i];
        }

        // The expansion's own numbers pass through one more rounding for each axis, which its error covers once more, since there
        // are no more axes than twice the forms.
        Error = _imageError + 2 * expansion.Error + (prices.Length + 6) * Rounding.Step * magnitude;
        Constant = constant + Error;
    }
}
