using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The own axes along which a block's gradient keeps one sign, whatever valid selections the other blocks have. Costs, prices and
/// penalties mostly do. It says nothing of a gradient under a corner, where factors can be out of their ranges.
/// </summary>
/// <param name="NeverNegative">A bit for each axis.</param>
/// <param name="NeverPositive">Likewise, for other axes.</param>
internal readonly record struct GradientSigns(int NeverNegative, int NeverPositive)
{
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static GradientSigns Of(IntegerProblem problem, LevelPlan level, StopSignal stop)
    {
        if (!level.OwnAxes.Any)
            return default;
        var ranges = new FormRanges(problem, stop);
        int[] others = Array.FindAll(Indices.Below(problem.Blocks.Length), block => block != level.Block);
        int mayRise = 0, mayFall = 0;
        foreach (IntegerTerm term in problem.Terms)
        {
            if (term.Factors[level.Block] is not { } form)
                continue;
            Combination combination = level.Forms.CombinationOf(level.Forms.NumberOf(form));
            for (int axis = 0; axis < level.Forms.Rank; axis++)
            {
                (BigInteger least, BigInteger most) = ranges.OfProduct(term.Coefficient * combination[axis].Sign, term, others);
                mayRise |= most.Sign > 0 ? 1 << axis : 0;
                mayFall |= least.Sign < 0 ? 1 << axis : 0;
            }
        }

        // An axis with a fixed sign has no bit in an orthant's number.
        int axes = level.OwnAxes.Mask & (level.Orthants - 1);
        return new GradientSigns(axes & ~mayFall, axes & mayFall & ~mayRise);
    }

    /// <summary>Whether the other orthants cover all the gradients of this one, which has a minus sign for each set bit.</summary>
    public bool RulesOut(int orthant) => (orthant & NeverNegative) != 0 || (~orthant & NeverPositive) != 0;
}
