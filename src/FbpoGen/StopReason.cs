namespace FbpoGen;

/// <summary>Why a solve returned.</summary>
public enum StopReason
{
    /// <summary>The method ran to its end. The answer is optimal, unless a warning says why no proof was tried.</summary>
    Completed,

    /// <summary><see cref="SolveOptions.TimeLimit"/> ran out.</summary>
    TimeLimit,

    /// <summary>The cancellation token was cancelled.</summary>
    Cancelled,

    /// <summary>The value is within <see cref="SolveOptions.RelativeGap"/> of the bound.</summary>
    GapReached,
}
