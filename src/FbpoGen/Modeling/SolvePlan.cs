using System.Text.Json.Serialization;

namespace FbpoGen.Modeling;

/// <summary>How a problem would be solved.</summary>
public sealed class SolvePlan
{
    internal SolvePlan()
    {
    }

    /// <summary>The parts that share no term and are solved separately. Each lists its blocks, the outermost first.</summary>
    public IReadOnlyList<IReadOnlyList<PlannedBlock>> Parts { get; internal init; } = [];

    /// <summary>The method for the outermost block of the hardest part.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolveMethod>))]
    public SolveMethod Method { get; internal init; }

    /// <summary>How many constraints are left after presolve. One that has become a count limit, or always holds, is not.</summary>
    public int ConstraintCount { get; internal init; }

    /// <summary>A rough estimate of the time on one core, in seconds. It can be off by a factor of ten or more.</summary>
    public double EstimatedSeconds { get; internal init; }

    /// <summary>Why a proof may not finish within the time limit or a day, and what would help. It goes by the estimate.</summary>
    public string? Warning { get; internal init; }

    /// <summary>The method and the estimate, then a line for each part, and any warning.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Parts
        .Select(part => string.Join(", ", part.Select(block => $"{block.Name} ({block.Size} at rank {block.Rank})")))
        .Prepend(FormattableString.Invariant($"{Method}: about {EstimatedSeconds:G2} s on one core"))
        .Concat(Warning is null ? [] : [Warning]));
}
