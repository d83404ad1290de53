using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>A problem as the methods see it: maximize a sum of integer terms over 0/1 variables.</summary>
internal sealed record IntegerProblem(IntegerBlock[] Blocks, IntegerTerm[] Terms)
{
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
        BigInteger sum = 0;
        foreach (IntegerTerm term in Terms)
            sum += term.Coefficient * IntegerForm.Product(term.Factors, selections);
        return sum;
    }

    /// <summary>Whether there is a selection of the right length for each block, within its limits.</summary>
    public bool Allows(ulong[][] selections) => selections.Length == Blocks.Length && Blocks.Zip(selections).All(
        pair => Bits.Fit(pair.Second, pair.First.Size) && pair.First.Limits?.Allow(pair.Second) != false);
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
internal sealed record IntegerTerm(BigInteger Coefficient, IntegerForm?[] Factors);
