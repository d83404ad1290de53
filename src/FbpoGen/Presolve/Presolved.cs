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

        return new Presolved(constant, links.ToLists().ConvertAll(
            blocks => new Part(draft, [.. blocks], terms.FindAll(term => blocks.BinarySearch(FirstBlock(term)) >= 0), stop)));
    }
}
