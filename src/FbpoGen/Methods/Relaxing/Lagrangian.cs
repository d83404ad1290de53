using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// The expansion, plus a price μ ≥ 0 times h² − (⟨a, z⟩ − m)² for each priced axis a with the range m ± h, plus a price times each
/// side's expansion. That adds nothing negative at a valid selection within the ranges, so there
/// f(z) ≤ Constant + 2⟨Linear, u⟩ + uᵀ Square u. One instance serves one thread.
/// </summary>
internal sealed class Lagrangian(Axes axes, ExpandedSide[] sides, MatrixKernels kernels)
{
    private readonly Matrix _directions = new(axes.Count, axes.Forms), _scaled = new(axes.Count, axes.Forms);
    private readonly double[] _sizes = new double[axes.Count];
    private Expansion _expansion = null!;
    private double _imageError;

    /// <summary>The indices of the priced axes.</summary>
    public int[] Priced { get; private set; } = [];

    public ExpandedSide[] Sides => sides;

    /// <summary>The places in a node's prices of those that are in use: the priced axes', and then the sides'.</summary>
    public int[] Places { get; private set; } = [];

    /// <summary>A row for each priced axis.</summary>
    public Matrix Directions => _directions.RowSlice(0, Priced.Length);

    /// <summary>For each priced axis, |⟨a, u⟩ + Offset| ≤ Half within its range.</summary>
    public double[] Offsets { get; } = new double[axes.Count];

    public double[] Halves { get; } = new double[axes.Count];

    /// <summary>The prices that were last set.</summary>
    public double[] Prices { get; } = new double[axes.Count + sides.Length];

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
        Places = [.. Priced, .. Enumerable.Range(axes.Count, sides.Length)];
        foreach (ExpandedSide side in sides)
            side.Expansion.On(centre, node.Low, node.High);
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

    /// <summary>Sets the prices, one for each of the <see cref="Places"/>.</summary>
    public void Price(ReadOnlySpan<double> prices)
    {
        prices.CopyTo(Prices);
        Array.Clear(Linear);
        double constant = AddLinearPart(_expansion, 1), magnitude = 0, expansionError = _expansion.Error;
        for (int p = 0; p < Priced.Length; p++)
        {
            Doubles.Scale(_scaled[p], _directions[p], -prices[p]);
            Doubles.AddScaled(Linear, _scaled[p], Offsets[p]);
            constant += prices[p] * (Halves[p] * Halves[p] - Offsets[p] * Offsets[p]);
            magnitude += prices[p] * _sizes[p];
        }

        kernels.MultiplyTransposed(Square, Directions, _scaled.RowSlice(0, Priced.Length));
        AddSquare(_expansion, 1);
        for (int s = 0; s < sides.Length; s++)
        {
            (double price, Expansion expansion) = (prices[Priced.Length + s], sides[s].Expansion);
            constant += price * sides[s].Constant + AddLinearPart(expansion, price);
            AddSquare(expansion, price);
            magnitude += price * Math.Abs(sides[s].Constant);
            expansionError += price * expansion.Error;
        }

        // The expansions' own numbers pass through one more rounding for each axis, and three for each side. An expansion's error
        // covers so many, each time that it is added again.
        int roundings = Priced.Length + 3 * sides.Length, covered = 3 * axes.Forms + 10;
        Error = _imageError + (2 + roundings / covered) * expansionError + (roundings + 6) * Rounding.Step * magnitude;
        Constant = constant + Error;
    }

    // Returns the constant that goes with it.
    private double AddLinearPart(Expansion expansion, double price)
    {
        double constant = expansion.Value;
        for (int i = 0; i < Linear.Length; i++)
        {
            Linear[i] += price * (expansion.Gradient[i] / 2 + expansion.Excess[i] * expansion.Away[i]);
            constant += expansion.Excess[i] * expansion.Away[i] * expansion.Away[i];
        }

        return price * constant;
    }

    private void AddSquare(Expansion expansion, double price)
    {
        for (int i = 0; i < Linear.Length; i++)
        {
            Doubles.AddScaled(Square[i], expansion.Square[i], price);
            Square[i, i] += price * expansion.Excess[i];
        }
    }
}
