namespace FbpoGen;

/// <summary>What is known about a solution.</summary>
public enum SolveStatus
{
    /// <summary>No selection is better. This is proved, in exact arithmetic.</summary>
    Optimal,

    /// <summary>The selection is valid and the bound is proved, but a better selection may exist.</summary>
    Feasible,
}
