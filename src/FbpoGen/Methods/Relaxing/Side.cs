using FbpoGen.Images;
using FbpoGen.Matrices;

namespace FbpoGen.Methods.Relaxing;

/// <summary>One end of a constraint that has products: Constant + Terms is not negative at any valid selection.</summary>
internal sealed record Side(double Constant, ImageTerm[] Terms)
{
    public static IEnumerable<Side> Of(ImageConstraint constraint)
    {
        if (double.IsFinite(constraint.Range.Low))
            yield return new Side(-constraint.Range.Low, constraint.Terms);
        if (double.IsFinite(constraint.Range.High))
            yield return new Side(
                constraint.Range.High, Array.ConvertAll(constraint.Terms, term => term with { Coefficient = -term.Coefficient }));
    }

    public ExpandedSide Expand(SpinImage image, MatrixKernels kernels) => new(Constant, new Expansion(image, Terms, kernels));
}

/// <summary>A side, with the quadratic that bounds its terms on a node's ranges. One instance serves one thread.</summary>
internal sealed record ExpandedSide(double Constant, Expansion Expansion);
