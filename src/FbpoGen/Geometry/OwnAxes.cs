using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Geometry;

/// <summary>
/// The forms of a block's basis that keep an axis each, instead of being mixed into round coordinates. A product with a lopsided
/// factor, one that is often zero or that spans many orders of magnitude, puts gradients on or very near to the span of some forms,
/// where many items tie. Cones that cut across such a flat are split all along it. Cones that have it as a face are not.
/// </summary>
/// <param name="Mask">A bit for each form of the basis.</param>
internal readonly record struct OwnAxes(int Mask)
{
    /// <summary>No search runs at a higher rank.</summary>
    public const int LargestRank = 16;

    // A smaller block has so few ties that leaves can list them.
    private const int FewestItems = 12;

    // Weights are skewed if those of a sample that are not zero are on average this many binary places below the largest.
    private const int Samples = 64, SkewBits = 7;

    public bool Any => Mask != 0;

    public static OwnAxes Of(IntegerProblem problem, int block, BlockForms forms)
    {
        if (forms.Rank > LargestRank || problem.Blocks[block].Size < FewestItems)
            return default;
        int mask = 0;
        foreach (IntegerTerm term in problem.Terms)
        {
            if (term.Factors[block] is not { } form || !Array.Exists(term.Factors, IsLopsided))
                continue;
            Combination combination = forms.CombinationOf(forms.NumberOf(form));
            for (int axis = 0; axis < forms.Rank; axis++)
                mask |= combination[axis].IsZero ? 0 : 1 << axis;
        }

        return new OwnAxes(mask);
    }

    public bool Has(int axis) => axis < LargestRank && (Mask >> axis & 1) != 0;

    /// <summary>Whether a block of this rank can have them.</summary>
    public bool Fit(int rank) => !Any || (rank <= LargestRank && Mask >> rank == 0);

    /// <summary>Whether a sample of a form's weights is often zero, or spans many orders of magnitude.</summary>
    public static bool IsLopsided(IntegerForm? form)
    {
        if (form?.Weights is not { } weights)
            return false;
        int samples = Math.Min(Samples, weights.Length), zeros = 0;
        long placesBelow = 0;
        for (int k = 0; k < samples; k++)
        {
            int item = samples == weights.Length ? k : SplitMix.Sample(k, weights.Length);
            if (weights.SignAt(item) == 0)
                zeros++;
            else
                placesBelow += weights.BitLength - IntegerVector.BitLengthOf(weights[item]);
        }

        // Signed weights with some zeros are as often the coordinates of a symmetric figure, which is best searched round.
        bool hasOneSign = form.Least == form.Constant || form.Most == form.Constant;
        bool isSparse = hasOneSign ? 4 * zeros >= samples : 2 * zeros > samples;
        return isSparse || placesBelow >= SkewBits * (samples - zeros);
    }
}
