using System.Text.Json.Serialization;

namespace FbpoGen.Modeling;

/// <summary>One block's place in a <see cref="SolvePlan"/>.</summary>
public sealed record PlannedBlock
{
    internal PlannedBlock()
    {
    }

    /// <summary>The block's name. A block with a convex square appears twice, except under Relax and Pick.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The number of variables left after presolve.</summary>
    public int Size { get; internal init; }

    /// <summary>
    /// The rank of the block's factors. Above 24 it is an upper bound. Under Relax and Pick, it leaves out a table's rounding.
    /// </summary>
    public int Rank { get; internal init; }

    /// <summary>The method, or null for the innermost block, whose best choice is read off from signs.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolveMethod>))]
    public SolveMethod? Method { get; internal init; }
}
