using System.Numerics;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Bounds a child instance by the range that each term's remaining factors have within the limits. It is loose, but it does not
/// loosen with depth as nested corners do, so it is what prunes a few products over many small blocks.
/// </summary>
internal sealed class RangeBound
{
    private readonly Ball[] _least, _most;

    /// <summary>The bound for the blocks from a depth on.</summary>
    public RangeBound(ChainPlan plan, int depth)
    {
        var ranges = new FormRanges(plan.Problem, StopSignal.Never);
        IntegerTerm[] terms = plan.Problem.Terms;
        (_least, _most) = (new Ball[terms.Length], new Ball[terms.Length]);
        int[] rest = Array.ConvertAll(plan.Levels[depth..], level => level.Block);
        for (int t = 0; t < terms.Length; t++)
        {
            (BigInteger least, BigInteger most) = ranges.OfProduct(1, terms[t], rest);
            int exponent = -rest.Select(block => terms[t].Factors[block]).OfType<IntegerForm>().Sum(FormImages.ExponentOf);
            (_least[t], _most[t]) = (RoundBasis.Enclose(least, 1, exponent), RoundBasis.Enclose(most, 1, exponent));
        }
    }

    public bool IsBelow(ReadOnlySpan<Ball> terms, double threshold)
    {
        Ball sum = default;
        for (int t = 0; t < terms.Length; t++)
            sum = sum.Plus(new Ball(Math.Max((terms[t] * _least[t]).Upper, (terms[t] * _most[t]).Upper), 0));
        return sum.IsBelow(threshold);
    }
}
