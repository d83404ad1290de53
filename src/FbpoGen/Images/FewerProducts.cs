using FbpoGen.Matrices;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Images;

/// <summary>
/// A tensor's fit has a product for each combination of its modes' basis vectors. Relax bounds every long product by itself, so it
/// needs as few as there can be. This looks for one product per basis vector, by alternating least squares on the small tensor of
/// scales.
/// </summary>
internal sealed class FewerProducts
{
    private const int Starts = 8, MostSweeps = 2000;

    // They may miss the scales by this share of their length. Sweeps go on while each leaves less than so much of what was missed.
    private const double Tolerance = 1e-3, Converging = 0.9999;

    private readonly FloatTable _core;
    private readonly int _rank;
    private readonly Triangles _triangles;

    // For each mode and product, the coordinates of its vector in the mode's basis.
    private readonly double[][][] _factors;

    private FewerProducts(FloatTable core, ulong seed)
    {
        (_core, _rank) = (core, core.Shape.Max());
        _triangles = new Triangles(MatrixKernels.For(VectorWidth.Scalar), _rank);
        var random = new SplitMix(seed);
        _factors = Array.ConvertAll(
            core.Shape, size => Array.ConvertAll(new int[_rank], _ => Array.ConvertAll(new int[size], _ => random.NextSigned())));
    }

    /// <summary>Products with nearly the same sum, or else the same ones.</summary>
    /// <param name="products">One for each combination of the modes' orthonormal vectors, in row-major order.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static List<OuterProduct> Of(List<OuterProduct> products, StopSignal stop)
    {
        double[][][] bases =
            [.. products[0].Vectors.Select((_, mode) => products.Select(product => product.Vectors[mode]).Distinct().ToArray())];
        var core = new FloatTable(Array.ConvertAll(bases, basis => basis.Length), [.. products.Select(product => product.Scale)]);
        for (ulong seed = 1; seed <= Starts; seed++)
        {
            var attempt = new FewerProducts(core, seed);
            if (attempt.Converge(stop) <= Tolerance * Doubles.Norm(core.Entries))
                return [.. Indices.Below(attempt._rank).Select(r => attempt.ProductOf(r, bases))];
        }

        return products;
    }

    private OuterProduct ProductOf(int index, double[][][] bases) =>
        new(1, [.. _factors.Select((mode, j) => Mix(bases[j], mode[index]))]);

    private static double[] Mix(double[][] basis, double[] coordinates)
    {
        double[] sum = new double[basis[0].Length];
        for (int i = 0; i < basis.Length; i++)
            Doubles.AddScaled(sum, basis[i], coordinates[i]);
        return sum;
    }

    // Returns the length of what the products miss.
    private double Converge(StopSignal stop)
    {
        double missed = double.MaxValue, before = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && missed < Converging * before; sweep++)
        {
            stop.ThrowIfSet();
            if (!Array.TrueForAll(Indices.Below(_factors.Length), TryRefit))
                return double.PositiveInfinity;
            FloatTable rest = _core.Copy();
            for (int r = 0; r < _rank; r++)
                rest.AddProduct(-1, Array.ConvertAll(_factors, mode => mode[r]));
            (before, missed) = (missed, Doubles.Norm(rest.Entries));
        }

        return missed;
    }

    // Solves the normal equations for one mode's vectors, with the other modes' as they are.
    private bool TryRefit(int mode)
    {
        int[] others = Array.FindAll(Indices.Below(_factors.Length), j => j != mode);
        Matrix gram = new(_rank, _rank), inverse = new(_rank, _rank);
        for (int a = 0; a < _rank; a++)
        {
            inverse[a, a] = 1;
            for (int b = a; b < _rank; b++)
                gram[a, b] = others.Aggregate(1.0, (product, j) => product * Doubles.Dot(_factors[j][a], _factors[j][b]));
        }

        if (!_triangles.TryFactor(gram))
            return false;

        // With X = U⁻ᵀ, the inverse of UᵀU is XᵀX.
        _triangles.SolveTransposed(gram, inverse);
        double[][] sides = Array.ConvertAll(
            Indices.Below(_rank), r => others.Aggregate(_core, (rest, j) => rest.Contract(j, _factors[j][r])).Entries);
        double[][] halves = Array.ConvertAll(Indices.Below(_rank), i => Mix(sides, [.. inverse[i]]));
        for (int r = 0; r < _rank; r++)
            _factors[mode][r] = Mix(halves, Array.ConvertAll(Indices.Below(_rank), i => inverse[i, r]));
        return true;
    }
}
