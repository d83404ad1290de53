using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>A draft as a constant plus independent parts. Blocks that no term reads are in no part.</summary>
internal sealed record Presolved(Rational Constant, IReadOnlyList<Part> Parts)
{
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Presolved Of(Draft draft, StopSignal stop)
    {
        List<DraftTerm> terms = TermMerger.Merge(draft.Terms, draft.Blocks.Count, stop);
        Rational constant = Exact.Sum(terms.Where(term => term.Degree == 0), term => term.Coefficient);
        terms.RemoveAll(term => term.Degree == 0);

        int[] parent = Indices.Below(draft.Blocks.Count);
        int Root(int block)
        {
            while (parent[block] != block)
                block = parent[block] = parent[parent[block]];
            return block;
        }

        int RootOf(DraftTerm term) => Root(Array.FindIndex(term.Factors, form => form is not null));
        foreach (DraftTerm term in terms)
        {
            int root = RootOf(term);
            for (int block = 0; block < parent.Length; block++)
            {
                if (term.Factors[block] is not null)
                    parent[Root(block)] = root;
            }
        }

        List<Part> parts = [];
        foreach (int root in Indices.Below(parent.Length))
        {
            if (Root(root) == root && terms.FindAll(term => RootOf(term) == root) is { Count: > 0 } own)
                parts.Add(new Part(draft, Array.FindAll(Indices.Below(parent.Length), block => Root(block) == root), own, stop));
        }

        return new Presolved(constant, parts);
    }
}
