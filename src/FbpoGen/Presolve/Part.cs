using System.Diagnostics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>Some blocks that share no term with the others, as an integer problem of their own.</summary>
/// <param name="DraftBlocks">Each block's index in the draft.</param>
/// <param name="Classes">How each block's items were merged, or null where they were not.</param>
/// <param name="Unit">What a value of 1 here is worth in the draft. It is positive.</param>
/// <param name="Problem">The problem.</param>
internal sealed record Part(int[] DraftBlocks, ItemClasses?[] Classes, Rational Unit, IntegerProblem Problem)
{
    /// <summary>Clears the denominators of some terms, and perhaps merges parallel items.</summary>
    /// <param name="draft">All the blocks that the terms have a place for.</param>
    /// <param name="blocks">Those that they have factors on, in rising order.</param>
    /// <param name="terms">The terms.</param>
    /// <param name="merging">On which blocks to merge parallel items.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Part Of(IntegerBlock[] draft, int[] blocks, IReadOnlyList<DraftTerm> terms, ItemMerging merging, StopSignal stop)
    {
        (Rational unit, IntegerTerm[] integerTerms) = DraftTerm.ToIntegers(terms, blocks);
        var classes = new ItemClasses?[blocks.Length];
        for (int j = 0; j < blocks.Length; j++)
        {
            stop.ThrowIfSet();
            bool mayMerge = merging != ItemMerging.Never && draft[blocks[j]].Limits is null;
            classes[j] = mayMerge ? MergeItems(integerTerms, j, merging, stop) : null;
        }

        return Of(draft, blocks, classes, unit, integerTerms);
    }

    /// <summary>The part with these classes and terms.</summary>
    public static Part Of(IntegerBlock[] draft, int[] blocks, ItemClasses?[] classes, Rational unit, IntegerTerm[] terms)
    {
        // Twins can be set equal to their originals only all at once, so one pair that is split or merged unalike rules it out.
        bool IsPaired(int twin)
        {
            (int copy, int original) = (Array.IndexOf(blocks, twin), Array.IndexOf(blocks, draft[twin].TwinOf ?? twin));
            if (copy < 0 || original < 0)
                return copy < 0 && original < 0;
            return ItemClasses.AreSame(classes[copy], classes[original]);
        }

        bool keepsTwins = Array.TrueForAll(Indices.Below(draft.Length), IsPaired);
        IntegerBlock BlockAt(int j) => draft[blocks[j]] with
        {
            Size = classes[j]?.Count ?? draft[blocks[j]].Size,
            TwinOf = keepsTwins && draft[blocks[j]].TwinOf is { } original ? Array.IndexOf(blocks, original) : null,
        };
        return new Part(blocks, classes, unit, new IntegerProblem(Array.ConvertAll(Indices.Below(blocks.Length), BlockAt), terms));
    }

    /// <summary>The part with constraints on its draft's blocks. It has every block that they read, and no merged items.</summary>
    public Part Under(IEnumerable<IntegerConstraint> constraints)
    {
        Debug.Assert(Array.TrueForAll(Classes, classes => classes is null), "Items that gain alike may still spend differently.");
        IntegerTerm Narrow(IntegerTerm term) => term with { Factors = Array.ConvertAll(DraftBlocks, block => term.Factors[block]) };
        IntegerConstraint[] own = [.. constraints.Select(next => next with { Terms = Array.ConvertAll(next.Terms, Narrow) })];
        return this with { Problem = Problem with { Constraints = own } };
    }

    /// <summary>A candidate near the draft's selections.</summary>
    public Candidate Restrict(ulong[][] draftSelections)
    {
        ulong[][] selections =
            [.. DraftBlocks.Select((block, j) => Classes[j]?.Restrict(draftSelections[block]) ?? draftSelections[block])];
        return new Candidate(Problem.Evaluate(selections), selections);
    }

    /// <summary>Writes a candidate into the draft's selections.</summary>
    public void Expand(Candidate candidate, ulong[][] draftSelections)
    {
        for (int j = 0; j < DraftBlocks.Length; j++)
            draftSelections[DraftBlocks[j]] = Classes[j]?.Expand(candidate.Selections[j]) ?? candidate.Selections[j];
    }

    private static ItemClasses? MergeItems(IntegerTerm[] terms, int block, ItemMerging merging, StopSignal stop)
    {
        IntegerForm[] forms = [.. terms.Select(term => term.Factors[block]).OfType<IntegerForm>().Distinct()];
        IntegerVector[] weights = Array.ConvertAll(forms, form => form.Weights);
        bool isWanted = merging == ItemMerging.Always || ItemClasses.AreWorthFinding(weights);
        if (!isWanted || ItemClasses.Find(weights) is not { } classes)
            return null;
        Dictionary<IntegerForm, IntegerForm> merged = [];
        foreach (IntegerForm form in forms)
        {
            stop.ThrowIfSet();
            merged[form] = classes.Merge(form);
        }

        foreach (IntegerTerm term in terms)
            term.Factors[block] = term.Factors[block] is { } form ? merged[form] : null;
        return classes;
    }
}

/// <summary>On which blocks without limits parallel items are merged.</summary>
internal enum ItemMerging
{
    Never,
    WhereItPays,
    Always,
}
