using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// A first ellipsoid around all of a part's items, and the directions in it along which the objective curves upward.
/// </summary>
internal sealed class FirstEllipsoid
{
    private const int MostDirections = 64;

    // Curvatures below this share of the largest are lost in the eigenvectors' errors.
    private const double Noise = 1e-6;

    private readonly MatrixKernels _kernels;
    private readonly FreeSpins _free;
    private readonly Expansion _expansion;
    private readonly int _forms;

    public FirstEllipsoid(SpinImage image, MatrixKernels kernels)
    {
        (_kernels, _forms) = (kernels, image.Forms);
        _free = new FreeSpins(image, kernels);
        _free.Load(Array.ConvertAll(image.Blocks, block => new sbyte[block.Size]));
        _expansion = new Expansion(image, image.Terms, kernels);
        _expansion.On(
            _free.Centre, [.. _free.Centre.Zip(_free.Reach, (a, b) => a - b)], [.. _free.Centre.Zip(_free.Reach, (a, b) => a + b)]);
        Weights = FirstWeights();
    }

    /// <summary>For each item, about how large its gain is at a good selection.</summary>
    public double[] Weights { get; }

    /// <summary>The upward eigenvectors of the quadratic part, in the coordinates in which the ellipsoid is round.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public Spectrum Spectrum(StopSignal stop)
    {
        var ellipsoid = new Ellipsoid(_forms);
        if (!ellipsoid.TryEnclose(_free, Weights, new double[Weights.Length], new Triangles(_kernels, _forms)))
            return new Spectrum([], []);
        Matrix half = new(_forms, _forms), transposed = new(_forms, _forms), square = new(_forms, _forms);
        ellipsoid.Transform(half, _expansion.Square, _free, _kernels);
        half.TransposeTo(transposed);
        ellipsoid.Transform(square, transposed, _free, _kernels);
        (double[] values, double[][] vectors) = Eigensystem.Leading(square, _kernels, stop.ThrowIfSet);

        // A strong linear term picks the direction by itself.
        double[] linear = new double[_forms];
        _kernels.Apply(linear, ellipsoid.Root, _expansion.Gradient);
        double top = values[0] + Doubles.Norm(linear) / (4 * Math.Sqrt(ellipsoid.Total));
        double least = Noise * Math.Max(values[0], -values[^1]) + Rounding.LeastMass;
        int count = Math.Min(MostDirections, values.Count(value => value > least));
        double[][] directions = new double[count][];
        for (int k = 0; k < count; k++)
        {
            directions[k] = new double[_forms];
            _kernels.Combine(directions[k], vectors[k], half);
            Doubles.Scale(directions[k], directions[k], 1 / Math.Sqrt(values[k]));
        }

        return new Spectrum(Array.ConvertAll(values[..count], value => value / top), directions);
    }

    // With random spins, an item's gain has the variance gᵀQ(GᵀG)Qg. A good selection lines the items up, which multiplies that by n.
    private double[] FirstWeights()
    {
        double[] weights = new double[_free.Count], linear = new double[_free.Count];
        Array.Fill(weights, 1);
        var ellipsoid = new Ellipsoid(_forms);
        ellipsoid.TryEnclose(_free, weights, linear, new Triangles(_kernels, _forms));
        Matrix square = new(_forms, _forms), map = new(_forms, _forms);
        _expansion.Square.CopyTo(square);
        for (int i = 0; i < _forms; i++)
            square[i, i] += _expansion.Excess[i];
        ellipsoid.Transform(map, square, _free, _kernels);
        _free.SquaredLengths(weights, map, added: null, square);
        _free.Project(linear, _expansion.Gradient);

        for (int k = 0; k < weights.Length; k++)
            weights[k] = Math.Sqrt(Math.Max(0, weights[k]) * weights.Length + linear[k] * linear[k] / 4);
        double least = 1e-6 * weights.Average();
        return Array.ConvertAll(weights, weight => RelaxNode.ClampWeight(weight + least));
    }
}
