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

        static int FirstBlock(DraftTerm term) => Array.FindIndex(term.Factors, form => form is not null);
        var links = new DisjointSets();
        foreach (DraftTerm term in terms)
        {
            for (int first = FirstBlock(term), block = first; block < term.Factors.Length; block++)
            {
                if (term.Factors[block] is not null)
                    links.Join(first, block);
            }
        }

        return new Presolved(constant, links.ToLists().ConvertAll(blocks =>
            Part.Of(draft, [.. blocks], terms.FindAll(term => blocks.BinarySearch(FirstBlock(term)) >= 0), merging, stop)));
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
}
