using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Some of a problem's blocks, which share no term or constraint with the others, and the terms on them.</summary>
internal sealed record LinkedBlocks(List<Block> Blocks, List<Term> Terms, List<Constraint> Constraints)
{
    /// <summary>
    /// The search recurses once per block, and each block can halve the scale of a product. At this many, with a twin for
    /// each, that scale is still above the floor of the error bounds.
    /// </summary>
    public const int Most = 256;

    /// <summary>Divides a problem. Constant terms and constraints go with the first set, so there is always one.</summary>
    /// <exception cref="ArgumentException">A set has too many blocks.</exception>
    public static List<LinkedBlocks> Split(
        IReadOnlyList<Block> blocks, IReadOnlyList<Term> terms, IReadOnlyList<Constraint> constraints)
    {
        if (blocks.Count == 0)
            return [new LinkedBlocks([], [.. terms], [.. constraints])];
        Dictionary<Block, int> numbers = new(blocks.Count);
        foreach (Block block in blocks)
            numbers[block] = numbers.Count;
        int[] BlocksOf(Term term) => [.. term.Factors.Select(factor => numbers[factor.Block])];
        int[] BlocksIn(Constraint constraint) => [.. constraint.Terms.SelectMany(BlocksOf)];

        // Each block is linked to itself, so that one which nothing reads has a set too.
        IEnumerable<int[]> lone = numbers.Values.Select(number => new[] { number });
        var linkage = new Linkage(lone.Concat(terms.Select(BlocksOf)).Concat(constraints.Select(BlocksIn)));
        if (linkage.Sets.Find(set => set.Count > Most) is { } large)
        {
            throw new UnsuitableInputException(
                $"The terms link block '{blocks[large[0]].Name}' with {large.Count - 1} others, which is over the limit "
                + $"of {Most} linked blocks. Variables that are never multiplied together can share one block.");
        }

        List<Term>[] termsOf = linkage.Divide(terms, term => term.Factors is [var first, ..] ? numbers[first.Block] : 0);
        List<Constraint>[] constraintsOf = linkage.Divide(constraints, constraint => BlocksIn(constraint).FirstOrDefault());
        return [.. linkage.Sets.Select((members, set) =>
            new LinkedBlocks(members.ConvertAll(number => blocks[number]), termsOf[set], constraintsOf[set]))];
    }
}
