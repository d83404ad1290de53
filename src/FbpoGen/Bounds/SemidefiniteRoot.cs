using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Methods.Semidefinite;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Bounds;

/// <summary>
/// The semidefinite relaxation's bound on a quadratic part. Each spin becomes a unit vector, and each vector in turn is moved toward
/// the pull of its neighbours: Wang, Chang and Kolter's mixing method. The pulls' lengths are then nearly the optimal duals.
/// </summary>
/// <param name="part">The part.</param>
/// <param name="createImage">Makes its image.</param>
/// <param name="kernels">The arithmetic.</param>
internal sealed class SemidefiniteRoot(PolynomialPart part, Func<CouplingImage> createImage, MatrixKernels kernels) : IBound
{
    /// <summary>The proof needs a dense matrix, which is 200 MB at this many variables.</summary>
    public const int MostVariables = 5000;

    private const int UsualSweeps = 100, MostSweeps = 1000;

    // Moving each vector past its best place speeds up the slow, smooth changes.
    private const double Overshoot = 0.75;

    // The vectors are done once the duals' errors are this share of the gap that is left.
    private const double Accuracy = 0.005;

    private readonly int _dimension = Math.Clamp(SpinVectors.DimensionFor(part.Size), 8, 48);

    public double Work => UsualSweeps * _dimension * (part.Monomials.Length + 3.0 * part.Size) + DualProof.Work(part.Size);

    public void Prove(Candidate best, StopSignal stop, Action<Candidate, BigInteger> report)
    {
        CouplingImage image = createImage();
        double wanted = image.Threshold(best.Value + 1) - image.Offset;
        Matrix vectors = RandomVectors(image.Count);
        double[] duals = new double[image.Count];
        double drift = 0;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            stop.ThrowIfSet();
            drift = Sweep(image, vectors, duals);
            if (drift * image.Count < Accuracy * Math.Abs(duals.Sum() - wanted))
                break;
        }

        // Where the relaxation is tight, half of the room below the target is the shift to try.
        double shift = Math.Max(drift, (wanted - duals.Sum()) / image.Count / 2);
        (double bound, _) = new DualProof(kernels, image.Count, stop).Bound(matrix => WriteNegated(image, matrix), duals, shift);

        // The image's numbers are rounded once each, and so is the sum here.
        if (image.ToBound(image.Offset + bound + 2 * Rounding.Step * (image.Mass + bound)) is { } whole)
            report(best, whole);
    }

    private static void WriteNegated(CouplingImage image, Matrix matrix)
    {
        matrix.Clear();
        for (int spin = 0; spin < image.Count; spin++)
        {
            for (int k = 0; k < image.Neighbours(spin).Length; k++)
                matrix[spin, image.Neighbours(spin)[k]] = -image.Weights(spin)[k];
        }
    }

    // Returns the root mean square of the pulls' parts that were across their vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sweep(CouplingImage image, Matrix vectors, double[] duals)
    {
        Span<double> pull = stackalloc double[vectors.Columns];
        double across = 0;
        for (int spin = 0; spin < duals.Length; spin++)
        {
            ReadOnlySpan<int> neighbours = image.Neighbours(spin);
            ReadOnlySpan<double> weights = image.Weights(spin);
            pull.Clear();
            for (int k = 0; k < neighbours.Length; k++)
                Doubles.AddScaled(pull, vectors[neighbours[k]], weights[k]);
            Span<double> vector = vectors[spin];
            double length = duals[spin] = Doubles.Norm(pull), along = Doubles.Dot(pull, vector);
            if (length < Rounding.LeastMass)
                continue;
            across += Math.Max(0, length * length - along * along);
            Doubles.Scale(vector, vector, -Overshoot);
            Doubles.AddScaled(vector, pull, (1 + Overshoot) / length);
            Doubles.Scale(vector, vector, 1 / Doubles.Norm(vector));
        }

        return Math.Sqrt(across / duals.Length);
    }

    private Matrix RandomVectors(int count)
    {
        var vectors = new Matrix(count, _dimension);
        var random = new SplitMix(1);
        for (int spin = 0; spin < count; spin++)
        {
            foreach (ref double entry in vectors[spin])
                entry = random.NextSigned();
            Doubles.Scale(vectors[spin], vectors[spin], 1 / Doubles.Norm(vectors[spin]));
        }

        return vectors;
    }
}
