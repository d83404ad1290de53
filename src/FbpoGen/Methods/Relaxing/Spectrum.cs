using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>The directions that compete for a part's optimum. They steer, and prove nothing.</summary>
/// <param name="Strengths">
/// What each can add to the objective, as a share of what the best selections reach. The strongest is first.
/// </param>
/// <param name="Directions">
/// For a quadratic, each in the space of the forms, scaled to a curvature of 1. Otherwise there are none.
/// </param>
internal sealed record Spectrum(double[] Strengths, double[][] Directions)
{
    /// <summary>
    /// A quadratic's upward eigenvectors. Longer products have none, and neither has an image too large for Relax: there the terms
    /// count.
    /// </summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Spectrum Of(SpinImage image, MatrixKernels kernels, StopSignal stop)
    {
        if (image.Degree <= 2 && RelaxCost.CanRun(PartSize.Of(image)))
            return new FirstEllipsoid(image, kernels).Spectrum(stop);
        double[] reach =
            [.. image.Blocks.SelectMany(block => Indices.Below(block.Forms).Select(i => Doubles.SumOfMagnitudes(block.Weights[i])))];
        double SizeOf(ImageTerm term, double centreShare) => term.Forms.Aggregate(
            Math.Abs(term.Coefficient), (product, form) => product * (reach[form] + centreShare * Math.Abs(image.Centre[form])));
        double largest = image.Terms.Max(term => SizeOf(term, centreShare: 1)) + Rounding.Floor;
        IEnumerable<ImageTerm> products = image.Terms.Where(term => term.Forms.Length > 1);
        return new Spectrum([.. products.Select(term => SizeOf(term, centreShare: 0) / largest).OrderDescending()], []);
    }

    /// <summary>
    /// The sum of the strengths to a power. The higher that is, the closer to the best a direction must be to count.
    /// </summary>
    public double Competing(double power) => Strengths.Sum(strength => Math.Pow(strength, power));
}
