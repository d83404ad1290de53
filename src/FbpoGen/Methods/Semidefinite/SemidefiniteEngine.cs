using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Presolve.Spins;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// Branch and bound for a quadratic part without limits, on the semidefinite relaxation with triangle inequalities, as in Rendl,
/// Rinaldi and Wiegele's Biq Mac. A branch says whether two spins agree, which leaves a problem of the same kind with one spin less.
/// </summary>
internal sealed class SemidefiniteEngine(CouplingImage image, MatrixKernels kernels) : BoundedEngine(image.Scale)
{
    /// <summary>No proof is tried on more variables.</summary>
    public const int MostVariables = 400;

    /// <summary>No estimate is lower.</summary>
    public const double LeastSeconds = 0.05;

    // Triangles raise the rank of the relaxation's optimum, as measured to about twice the plain one's. Too few dimensions cost far
    // more than too many.
    private readonly int _dimension = SpinVectors.DimensionFor(5 * image.Count);

    public static bool CanRun(PolynomialPart part) => part is { Size: <= MostVariables, Limits: [], IsQuadratic: true };

    /// <summary>
    /// A rough estimate for one core, fitted to random graphs. A sparse part branches like a smaller dense one, and so does a part
    /// whose couplings to the reference are strong, as those of most QUBOs are.
    /// </summary>
    public static double EstimatedSeconds(PolynomialPart part)
    {
        (double fields, double products, double degree) = (0, 0, 0);
        foreach ((int first, _, BigInteger weight) in SpinQuadratic.Of(part).Couplings)
        {
            double square = Math.Pow(Approximate.Scaled(weight, -(int)part.Magnitude.GetBitLength()), 2);
            if (first == 0)
                fields += square;
            else
                (products, degree) = (products + 2 * square, degree + 2.0 / part.Size);
        }

        double denseSize = part.Size * Math.Min(1, 1.25 * degree / (degree + 12)) * products / (fields + products + Rounding.Floor);
        return LeastSeconds + 2e-8 * Math.Pow(part.Size, 3) * Math.Pow(2, Math.Max(0, denseSize - 55) / 7);
    }

    public override ITaskWorker CreateWorker(StopSignal stop) => new SemidefiniteWorker(image, kernels, _dimension, stop);

    public override void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("semidefinite");
        writer.WriteIndices([_dimension, image.Scale.Exponent]);
    }

    // Where the reference has no coupling, as in a cut, half of the selections mirror the others.
    protected override Subtask Root()
    {
        var root = SemidefiniteNode.Root(image.Count, _dimension);
        return (image.Neighbours(0).IsEmpty ? root.Child(new Merger(0, 1, 1)) with { Share = 1 } : root).ToTask();
    }

    protected override bool IsNode(Subtask task) => SemidefiniteNode.Read(task, image.Count, _dimension) is not null;
}
