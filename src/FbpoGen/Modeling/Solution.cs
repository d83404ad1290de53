namespace FbpoGen.Modeling;

/// <summary>A valid assignment, its exact value, and a proved bound on the optimum.</summary>
public sealed class Solution : SolveResult
{
    internal Solution(IReadOnlyList<Block> blocks, Outcome outcome)
        : base(outcome) => Assignment = new Assignment(blocks, outcome.Chosen);

    /// <summary>The chosen variables of every block.</summary>
    public Assignment Assignment { get; }
}
