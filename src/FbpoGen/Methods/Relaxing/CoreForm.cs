using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// The Lagrangian of a node with few free items, as a sum of squares in their spins. With the weights D it is
/// Constant + ΣD + 2⟨β, s⟩ − sᵀAs, where β = Gb and A = D − GQGᵀ. With UᵀU = A and Uᵀw = β, that is at most Bound − |Us − w|².
/// One instance serves one thread.
/// </summary>
internal sealed class CoreForm(int forms, MatrixKernels kernels)
{
    public const int MostItems = 192;

    // The weights were found for a little more of the node. They are raised until they suit it.
    private static readonly double[] Scales = [1, 1.01, 1.1, 2];

    private readonly Matrix _weights = new(forms, MostItems), _pulled = new(forms, MostItems);
    private readonly Matrix _square = new(MostItems, MostItems), _factor = new(MostItems, MostItems);
    private readonly Triangles _triangles = new(kernels, MostItems);
    private int _count;

    /// <summary>Gᵀ: a row for each form, and a column for each item in the order that was given.</summary>
    public Matrix Weights => _weights.ColumnSlice(0, _count);

    /// <summary>U. Only its upper triangle counts.</summary>
    public Matrix Factor => _factor.Corner(_count, _count);

    /// <summary>w.</summary>
    public double[] Pull { get; } = new double[MostItems];

    /// <summary>It also covers the rounding of working out |Us − w|², row by row.</summary>
    public double Bound { get; private set; }

    /// <summary>False when A is not positive definite.</summary>
    /// <param name="free">The free items.</param>
    /// <param name="order">Their numbers, in the order of the columns.</param>
    /// <param name="lagrangian">The Lagrangian about their centre, with its prices set.</param>
    /// <param name="weights">A weight for each, by number.</param>
    public bool TryLoad(FreeSpins free, int[] order, Lagrangian lagrangian, double[] weights)
    {
        _count = order.Length;
        Weights.Clear();
        for (int k = 0; k < _count; k++)
        {
            FreeBlock block = Array.FindLast(free.Blocks, next => next.First <= order[k] && next.Count > 0)!;
            for (int i = 0; i < block.Source.Forms; i++)
                _weights[block.Source.FirstForm + i, k] = block.Weights[i, order[k] - block.First];
        }

        kernels.Multiply(_pulled.ColumnSlice(0, _count), lagrangian.Square, Weights);
        kernels.MultiplyTransposed(_square.Corner(_count, _count), Weights, _pulled.ColumnSlice(0, _count));
        if (Array.FindIndex(Scales, scale => TryFactor(order, weights, scale)) is not (>= 0 and int tried))
            return false;
        Span<double> pull = Pull.AsSpan(0, _count);
        kernels.Combine(pull, lagrangian.Linear, Weights);
        Triangles.SolveTransposed(Factor, pull);

        // Every spin is ±1. So making A and β moves the form by a multiple of ρᵀ|Q|ρ + 2|b|ᵀρ + ΣD, where ρ is the forms' reach.
        double total = Scales[tried] * weights.Sum();
        double made = total + 2 * Doubles.DotOfMagnitudes(lagrangian.Linear, free.Reach);
        double trace = 0;
        for (int i = 0; i < forms; i++)
            made += free.Reach[i] * Doubles.DotOfMagnitudes(lagrangian.Square[i], free.Reach);
        for (int k = 0; k < _count; k++)
            trace += Doubles.Dot(Factor[k][k..], Factor[k][k..]);

        // The factor and w are exact for a matrix and a vector nearby, as in RoundForm. Summing the squares errs three times as much.
        double gain = Doubles.Dot(pull, pull), size = Math.Pow(Math.Sqrt(trace * _count) + Math.Sqrt(gain), 2);
        double error =
            ((2 * forms + _count + 6) * made + (4 * _count + 16) * size + 4 * Math.Abs(lagrangian.Constant)) * Rounding.Step;
        Bound = lagrangian.Constant + total + gain + error + Rounding.Floor;
        return double.IsFinite(Bound);
    }

    private bool TryFactor(int[] order, double[] weights, double scale)
    {
        for (int k = 0; k < _count; k++)
        {
            for (int l = 0; l < _count; l++)
                _factor[k, l] = -(_square[k, l] + _square[l, k]) / 2;
            _factor[k, k] += scale * weights[order[k]];
        }

        return _triangles.TryFactor(Factor);
    }
}
