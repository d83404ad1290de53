using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>Some blocks that share no term with the others, as an integer problem of their own.</summary>
internal sealed class Part
{
    private readonly ItemClasses?[] _classes;

    public Part(Draft draft, int[] blocks, IReadOnlyList<DraftTerm> terms, StopSignal stop)
    {
        DraftBlocks = blocks;
        BigInteger numerator = 0, denominator = 1;
        foreach (DraftTerm term in terms)
        {
            numerator = BigInteger.GreatestCommonDivisor(numerator, term.Coefficient.Numerator);
            denominator = Exact.Lcm(denominator, term.Coefficient.Denominator);
        }

        Unit = Exact.Ratio(numerator, denominator);
        IntegerTerm[] integerTerms = [.. terms.Select(term => new IntegerTerm(
            term.Coefficient.Numerator / numerator * (denominator / term.Coefficient.Denominator),
            Array.ConvertAll(blocks, block => term.Factors[block])))];

        _classes = new ItemClasses?[blocks.Length];
        var integerBlocks = new IntegerBlock[blocks.Length];
        for (int j = 0; j < blocks.Length; j++)
        {
            FreeItems items = draft.Blocks[blocks[j]];
            stop.ThrowIfSet();
            _classes[j] = items.Limits is null ? MergeItems(integerTerms, j, stop) : null;
            integerBlocks[j] = new IntegerBlock(items.Block.Name, _classes[j]?.Count ?? items.Count, items.Limits);
        }

        Problem = new IntegerProblem(integerBlocks, integerTerms);
    }

    /// <summary>Each block's index in the draft.</summary>
    public int[] DraftBlocks { get; }

    /// <summary>What a value of 1 here is worth in the draft. It is positive.</summary>
    public Rational Unit { get; }

    public IntegerProblem Problem { get; }

    /// <summary>A candidate near the draft's selections.</summary>
    public Candidate Restrict(ulong[][] draftSelections)
    {
        ulong[][] selections =
            [.. DraftBlocks.Select((block, j) => _classes[j]?.Restrict(draftSelections[block]) ?? draftSelections[block])];
        return new Candidate(Problem.Evaluate(selections), selections);
    }

    /// <summary>Writes a candidate into the draft's selections.</summary>
    public void Expand(Candidate candidate, ulong[][] draftSelections)
    {
        for (int j = 0; j < DraftBlocks.Length; j++)
            draftSelections[DraftBlocks[j]] = _classes[j]?.Expand(candidate.Selections[j]) ?? candidate.Selections[j];
    }

    private static ItemClasses? MergeItems(IntegerTerm[] terms, int block, StopSignal stop)
    {
        IntegerForm[] forms = [.. terms.Select(term => term.Factors[block]).OfType<IntegerForm>().Distinct()];
        if (ItemClasses.Find(Array.ConvertAll(forms, form => form.Weights)) is not { } classes)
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
