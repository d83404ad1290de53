using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>A problem as the methods see it: maximize a sum of integer terms over 0/1 variables.</summary>
internal sealed record IntegerProblem(IntegerBlock[] Blocks, IntegerTerm[] Terms)
{
    private readonly IntegerConstraint[] _constraints = [];

    /// <summary>Where there are any, each twin must agree with its original.</summary>
    public IntegerConstraint[] Constraints
    {
        get => _constraints;
        init
        {
            _constraints = value;
            NoValue = value is []
                ? null
                : Terms.Aggregate(BigInteger.MinusOne, (sum, term) => sum + IntegerForm.RangeOf(term.Coefficient, term.Factors).Least);
        }
    }

    /// <summary>
    /// What a selection that breaks a constraint is worth: less than any other. So there is always an incumbent, and an optimum of
    /// this value proves that nothing is feasible. Null without constraints.
    /// </summary>
    public BigInteger? NoValue { get; private init; }

    /// <summary>Those of the objective, and then those of each constraint.</summary>
    public IEnumerable<IntegerTerm> AllTerms => _constraints is [] ? Terms : Terms.Concat(_constraints.SelectMany(next => next.Terms));

    /// <summary>The number of blocks that are not twins. They come first.</summary>
    public int Originals => Blocks.Count(block => block.TwinOf is null);

    /// <summary>The block that a twin is a copy of, or else the block itself.</summary>
    public int OriginalOf(int block) => Blocks[block].TwinOf ?? block;

    /// <summary>The candidate with these selections of the original blocks, in which each twin follows its original.</summary>
    public Candidate CandidateOf(ulong[][] originals)
    {
        ulong[][] selections = Array.ConvertAll(Indices.Below(Blocks.Length), block => originals[OriginalOf(block)]);
        return new Candidate(Evaluate(selections), selections);
    }

    public BigInteger Evaluate(IReadOnlyList<ulong[]> selections)
    {
        foreach (IntegerConstraint constraint in _constraints)
        {
            if (!constraint.Allows(selections))
                return NoValue!.Value;
        }

        return IntegerTerm.Sum(Terms, selections);
    }

    /// <summary>Whether a constraint reads one of the original blocks, or its twin.</summary>
    public bool IsConstrained(int original) => Indices.Below(Blocks.Length)
        .Any(block => OriginalOf(block) == original && Array.Exists(_constraints, constraint => constraint.Reads(block)));

    /// <summary>Whether there is a selection of the right length for each block, within its limits.</summary>
    public bool Allows(ulong[][] selections)
    {
        bool Fits(int j) => Bits.Fit(selections[j], Blocks[j].Size) && Blocks[j].Limits?.Allow(selections[j]) != false;
        bool Follows(int j) => _constraints is [] || selections[j].AsSpan().SequenceEqual(selections[OriginalOf(j)]);
        return selections.Length == Blocks.Length && Array.TrueForAll(Indices.Below(Blocks.Length), j => Fits(j) && Follows(j));
    }
}

/// <summary>A block with at least one variable. Its limits, if it has any, can be met.</summary>
internal sealed record IntegerBlock(string Name, int Size, GroupLimits? Limits)
{
    /// <summary>
    /// The index of the block that this one is a copy of, as <see cref="Draft"/> explains. Where every twin is set equal to its
    /// original, the problem keeps its maximum, and is convex in each block.
    /// </summary>
    public int? TwinOf { get; init; }
}

/// <summary>A product with one entry per block, which is null where the term has no factor.</summary>
internal sealed record IntegerTerm(BigInteger Coefficient, IntegerForm?[] Factors)
{
    public int Degree => Factors.Count(form => form is not null);

    public static BigInteger Sum(IntegerTerm[] terms, IReadOnlyList<ulong[]> selections)
    {
        BigInteger sum = 0;
        foreach (IntegerTerm term in terms)
            sum += term.Coefficient * IntegerForm.Product(term.Factors, selections);
        return sum;
    }
}
