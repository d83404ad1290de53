namespace FbpoGen;

/// <summary>
/// A solve was stopped before it had a selection that meets the constraints, or a proved bound on a ratio. There may still be one.
/// </summary>
public sealed class NoSolutionFoundException : InvalidOperationException
{
    internal NoSolutionFoundException(StopReason reason, string? before = null)
        : base($"The solve {(reason == StopReason.TimeLimit ? "reached its time limit" : "was stopped")} "
            + $"before it {before ?? "found a selection that meets the constraints"}.") =>
        StopReason = reason;

    /// <summary>What stopped the solve.</summary>
    public StopReason StopReason { get; }

    /// <inheritdoc cref="SolveStatistics.CheckpointError"/>
    public string? CheckpointError { get; internal init; }
}
