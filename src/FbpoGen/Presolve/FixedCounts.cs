using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>
/// Where a block chooses a fixed number of items, an offset that all of a form's weights share is a constant. Taking it out lets it
/// cancel exactly against other terms. The result has the draft's value at every valid selection, though not at others.
/// </summary>
internal static class FixedCounts
{
    // Weights share an offset when it is this many times their largest difference from it.
    private const int OffsetPerSpread = 256;

    // Each factor that loses its offset doubles its term.
    private const int HighestDegree = 6;

    /// <summary>The draft's terms, or the very same list if no block has an offset to lose.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static IReadOnlyList<DraftTerm> Center(IReadOnlyList<DraftTerm> terms, IntegerBlock[] blocks, StopSignal stop)
    {
        IReadOnlyList<DraftTerm> centered = terms;
        for (int block = 0; block < blocks.Length; block++)
        {
            if (blocks[block].Limits?.Total is not { } count || count.Least != count.Most)
                continue;

            // A square must stay convex between the valid selections too, since bounds rely on that.
            bool hasTwin = blocks[block].TwinOf is not null || Array.Exists(blocks, other => other.TwinOf == block);
            if (!hasTwin && HasOffsets(terms, block))
                centered = Center(centered, block, count.Most, stop);
        }

        return centered;
    }

    // A plain count is all offset, but it does no harm by itself.
    private static bool HasOffsets(IReadOnlyList<DraftTerm> terms, int block) =>
        terms.Any(term => term.Factors[block] is { Weights.BitLength: > 1 } form && SharesOffset(form.Weights));

    private static bool SharesOffset(IntegerVector weights)
    {
        BigInteger offset = weights[0], spread = BigInteger.Abs(offset) / OffsetPerSpread;
        for (int item = 1; item < weights.Length; item++)
        {
            if (BigInteger.Abs(weights[item] - offset) > spread)
                return false;
        }

        return true;
    }

    private static List<DraftTerm> Center(IReadOnlyList<DraftTerm> terms, int block, int count, StopSignal stop)
    {
        List<DraftTerm> centered = [];
        foreach (DraftTerm term in terms)
        {
            stop.ThrowIfSet();
            if (term.Factors[block] is not { } form || term.Degree > HighestDegree || !SharesOffset(form.Weights))
            {
                centered.Add(term);
                continue;
            }

            BigInteger offset = form.Weights[0];
            var ones = IntegerVector.Own(Enumerable.Repeat(1L, form.Weights.Length).ToArray());
            centered.Add(term.With(block, ScaledForm.Of(IntegerVector.Combine([form.Weights, ones], [1, -offset]), 0, 1)));
            centered.Add(term.With(block, new ScaledForm(new Rational(form.Constant + count * offset), null)));
        }

        centered.RemoveAll(term => term.Coefficient.IsZero);
        return centered;
    }
}
