using System.Diagnostics;
using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>A draft as a constant plus independent parts. Blocks that no term reads are in no part.</summary>
internal sealed record Presolved(Rational Constant, IReadOnlyList<Part> Parts)
{
    /// <param name="draft">The draft.</param>
    /// <param name="isMerged">Whether a compiler has merged the terms that are alike on all blocks but one.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Presolved Of(Draft draft, bool isMerged, StopSignal stop)
    {
        IntegerBlock[] blocks = draft.IntegerBlocks();
        IReadOnlyList<DraftTerm> centered = FixedCounts.Center(draft.Terms, blocks, stop);
        List<DraftTerm> terms = (ReferenceEquals(centered, draft.Terms), isMerged) switch
        {
            (false, _) => TermMerger.MergeExpanded(centered, blocks.Length, stop),
            (true, false) => TermMerger.Merge(draft.Terms, blocks.Length, stop),
            (true, true) => TermMerger.ReduceMerged(draft.Terms, blocks.Length, stop),
        };
        if (Cancellation.Remove(terms, stop) is { } rewritten)
            terms = TermMerger.MergeExpanded(rewritten, blocks.Length, stop);
        Debug.Assert(Agree(draft, blocks, terms), "Rewriting the terms keeps the value of every valid selection.");
        return draft.Constraints is [] ? Split(blocks, terms, ItemMerging.WhereItPays, stop) : Whole(draft, terms, stop);
    }

    /// <summary>Presolves just as release 1.0 did. A search in checkpoint format 1 is of these very numbers.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Presolved FirstEdition(Draft draft, StopSignal stop) =>
        Split(draft.IntegerBlocks(), TermMerger.Merge(draft.Terms, draft.Blocks.Count, stop), ItemMerging.Always, stop);

    /// <summary>Splits terms as they stand.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Presolved Split(IntegerBlock[] draft, IReadOnlyList<DraftTerm> allTerms, ItemMerging merging, StopSignal stop)
    {
        Rational constant = Exact.Sum(allTerms.Where(term => term.Degree == 0), term => term.Coefficient);
        List<DraftTerm> terms = [.. allTerms.Where(term => term.Degree > 0)];

        var linkage = new Linkage(terms.Select(term => term.Blocks()));
        List<DraftTerm>[] termsOf = linkage.Divide(terms, term => Array.FindIndex(term.Factors, form => form is not null));
        Part[] parts = [.. linkage.Sets.Select((blocks, set) => Part.Of(draft, [.. blocks], termsOf[set], merging, stop))];
        return new Presolved(constant, parts);
    }

    /// <summary>
    /// The one part of a draft with constraints. It has both of a block and its twin if it has either, so that they stay paired.
    /// </summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Presolved Whole(Draft draft, IReadOnlyList<DraftTerm> terms, StopSignal stop)
    {
        IntegerBlock[] blocks = draft.IntegerBlocks();
        bool IsRead(int block) =>
            terms.Any(term => term.Factors[block] is not null) || draft.Constraints.Any(constraint => constraint.Reads(block));
        int[] all = Indices.Below(blocks.Length);
        HashSet<int> originals = [.. all.Where(IsRead).Select(block => blocks[block].TwinOf ?? block)];
        int[] used = Array.FindAll(all, block => originals.Contains(blocks[block].TwinOf ?? block));
        Part part = Part.Of(blocks, used, [.. terms.Where(term => term.Degree > 0)], ItemMerging.Never, stop);
        return new Presolved(
            Exact.Sum(terms.Where(term => term.Degree == 0), term => term.Coefficient), [part.Under(draft.Constraints)]);
    }

    // At one selection, which is valid and otherwise arbitrary.
    private static bool Agree(Draft draft, IntegerBlock[] blocks, List<DraftTerm> terms)
    {
        int[] Pick(IntegerBlock block) =>
            Greedy.Choose(block.Limits, Array.ConvertAll(Indices.Below(block.Size), item => (BigInteger)SplitMix.Sample(item, 9) - 4));
        ulong[][] selections = Array.ConvertAll(blocks, block => Bits.Of(block.Size, Pick(block)));
        return DraftTerm.Evaluate(terms, selections) == DraftTerm.Evaluate(draft.Terms, selections);
    }
}
