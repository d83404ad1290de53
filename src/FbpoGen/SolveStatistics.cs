namespace FbpoGen;

/// <summary>How a solve went. The counts are for diagnosis, and may change between releases.</summary>
public sealed record SolveStatistics
{
    /// <summary>The time from the call to the answer.</summary>
    public required TimeSpan Elapsed { get; init; }

    /// <summary>The method that ran on the outermost block of the hardest part. Never <see cref="SolveMethod.Auto"/>.</summary>
    public required SolveMethod Method { get; init; }

    /// <summary>Whether the generated, specialized solver ran. False means that the general one did.</summary>
    public bool UsedGeneratedSolver { get; init; }

    /// <summary>The cones, cells and branches visited, over all blocks.</summary>
    public long Nodes { get; init; }

    /// <summary>How often floating point could not decide, so that exact arithmetic did.</summary>
    public long ExactFallbacks { get; init; }

    /// <summary>Why a proof was unlikely to finish, and what would help. Null when the problem was within reach.</summary>
    public string? Warning { get; init; }
}
