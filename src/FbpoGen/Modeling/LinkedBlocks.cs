using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Some of a problem's blocks, which share no term or constraint with the others, and the terms on them.</summary>
internal sealed record LinkedBlocks(List<Block> Blocks, List<Term> Terms)
{
    /// <summary>
    /// The search recurses once per block, and each block can halve the scale of a product. At this many, with a twin for
    /// each, that scale is still above the floor of the error bounds.
    /// </summary>
    public const int Most = 256;

    public List<Constraint> Constraints { get; } = [];

    /// <summary>Divides a problem. Constant terms and constraints go with the first set, so there is always one.</summary>
    /// <exception cref="ArgumentException">A set has too many blocks.</exception>
    public static List<LinkedBlocks> Split(
        IReadOnlyList<Block> blocks, IReadOnlyList<Term> terms, IReadOnlyList<Constraint> constraints)
    {
        Dictionary<Block, int> numbers = new(blocks.Count);
        var links = new DisjointSets();
        foreach (Block block in blocks)
        {
            links.Join(numbers.Count, numbers.Count);
            numbers[block] = numbers.Count;
        }

        foreach (Term term in terms)
        {
            for (int i = 1; i < term.Factors.Count; i++)
                links.Join(numbers[term.Factors[0].Block], numbers[term.Factors[i].Block]);
        }

        int[] BlocksOf(Constraint constraint) =>
            [.. constraint.Terms.SelectMany(term => term.Factors, (_, factor) => numbers[factor.Block])];
        foreach (Constraint constraint in constraints)
        {
            int[] linked = BlocksOf(constraint);
            Array.ForEach(linked, block => links.Join(linked[0], block));
        }

        List<LinkedBlocks> sets = [];
        var setOf = new LinkedBlocks[blocks.Count];
        foreach (List<int> members in links.ToLists())
        {
            if (members.Count > Most)
            {
                throw new UnsuitableInputException(
                    $"The terms link block '{blocks[members[0]].Name}' with {members.Count - 1} others, which is over the limit "
                    + $"of {Most} linked blocks. Variables that are never multiplied together can share one block.");
            }

            sets.Add(new LinkedBlocks(members.ConvertAll(number => blocks[number]), []));
            members.ForEach(number => setOf[number] = sets[^1]);
        }

        if (sets.Count == 0)
            sets.Add(new LinkedBlocks([], []));
        foreach (Term term in terms)
            (term.Factors.Count == 0 ? sets[0] : setOf[numbers[term.Factors[0].Block]]).Terms.Add(term);
        foreach (Constraint constraint in constraints)
            (BlocksOf(constraint) is [int first, ..] ? setOf[first] : sets[0]).Constraints.Add(constraint);
        return sets;
    }
}
