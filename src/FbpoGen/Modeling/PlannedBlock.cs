namespace FbpoGen.Modeling;

/// <summary>One block's place in a <see cref="SolvePlan"/>.</summary>
public sealed record PlannedBlock
{
    /// <summary>The block's name. A block with a convex square appears twice.</summary>
    public required string Name { get; init; }

    /// <summary>The number of variables left after presolve.</summary>
    public required int Size { get; init; }

    /// <summary>The rank of the block's factors. Above 24, this is an upper bound on the rank.</summary>
    public required int Rank { get; init; }

    /// <summary>The method, or null for the innermost block, whose best choice is read off from signs.</summary>
    public required SolveMethod? Method { get; init; }
}
