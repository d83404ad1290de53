namespace FbpoGen.Modeling;

/// <summary>A valid assignment, its exact value, and a proved bound on the optimum.</summary>
public sealed class Solution : SolveResult
{
    internal Solution(IReadOnlyList<Block> blocks, Outcome outcome)
        : base(outcome) => Assignment = new Assignment(blocks, outcome.Chosen);

    /// <summary>The chosen variables of every block.</summary>
    public Assignment Assignment { get; }

    /// <summary>The room that is left in each of the problem's constraints, in their order.</summary>
    public IReadOnlyList<ConstraintSlack> Slacks { get; private set; } = [];

    internal static Solution Of(ISolvable model, Outcome outcome)
    {
        var solution = new Solution(model.Blocks, outcome);
        if (model.Constraints is not [])
            solution.Slacks = ConstraintChecks.Slacks(model.Constraints, solution.Assignment);
        return solution;
    }
}
