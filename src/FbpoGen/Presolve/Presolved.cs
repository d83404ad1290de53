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
        Rational constant = terms.Where(term => term.Degree == 0).Aggregate(Rational.Zero, (sum, term) => Exact.Reduce(sum + term.Coefficient));
        terms.RemoveAll(term => term.Degree == 0);

        int[] parent = [.. Enumerable.Range(0, draft.Blocks.Count)];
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

        ILookup<int, int> blocks = Enumerable.Range(0, parent.Length).ToLookup(Root);
        return new Presolved(constant, [.. terms.GroupBy(RootOf).Select(group => new Part(draft, [.. blocks[group.Key]], [.. group], stop))]);
    }
}
