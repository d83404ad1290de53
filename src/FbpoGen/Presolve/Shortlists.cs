using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>
/// The items of a limited block that some optimum keeps to, because the others are beaten whatever the other blocks choose. Costs,
/// prices and penalties count with one sign, and ratings tie, so of many thousands a few dozen may be left.
/// </summary>
internal static class Shortlists
{
    // A smaller block is quick as it stands.
    private const int FewestItems = 128;

    // A block is sorted only if a sample of this many, with its share of the places, loses half.
    private const int Samples = 256;

    /// <summary>For each of the user's blocks, the indices that are left, or null where all are.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static int[]?[] Of(Draft draft, StopSignal stop) =>
        Array.ConvertAll(Indices.Below(draft.Originals), block => Of(draft, block, stop));

    private static int[]? Of(Draft draft, int block, StopSignal stop)
    {
        // A square's gradient depends on the block's own selection, so a swap can change it. A swap can also break a constraint.
        FreeItems free = draft.Blocks[block];
        bool maySwap = !draft.HasSquare(block) && draft.Constraints.Count == 0;
        if (!maySwap || free.Limits is not { } limits || free.Count < FewestItems)
            return null;
        DraftTerm[] terms = [.. draft.Terms.Where(term => term.Factors[block] is not null)];
        if (terms.Length is 0 or > TermMerger.LargestRank)
            return null;
        var contenders = new Contenders(
            limits.GroupOf, Array.ConvertAll(terms, term => (term.Factors[block]!.Weights, SignOf(term, block))), new WorkMeter(stop));
        List<int> Keep(IEnumerable<int> candidates, double shareOfPlaces)
        {
            List<int> items = [.. candidates];
            contenders.Keep(items, k => (int)Math.Ceiling(shareOfPlaces * limits.Groups[limits.GroupOf[items[k]]].Most));
            stop.ThrowIfSet();
            return items;
        }

        int[] sample = [.. Enumerable.Range(0, Samples).Select(k => SplitMix.Sample(k, free.Count)).Distinct()];
        if (2 * Keep(sample, (double)sample.Length / free.Count).Count > sample.Length)
            return null;
        return [.. Keep(Indices.Below(free.Count), shareOfPlaces: 1).Order().Select(free.IndexOf)];
    }

    // The sign that the rest of a term always has, or 0.
    private static int SignOf(DraftTerm term, int block)
    {
        (BigInteger least, BigInteger most) = IntegerForm.RangeOf(term.Coefficient.Sign, term.Factors.Where((_, j) => j != block));
        return least.Sign >= 0 ? 1 : most.Sign <= 0 ? -1 : 0;
    }
}
