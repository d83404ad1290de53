using System.Text.Json.Serialization;

namespace FbpoGen;

/// <summary>How a solve went. The counts are for diagnosis, and may change between releases.</summary>
public sealed record SolveStatistics
{
    internal SolveStatistics()
    {
    }

    /// <summary>The time from the call to the answer.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The method that ran on the outermost block of the hardest part. Never <see cref="SolveMethod.Auto"/>.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolveMethod>))]
    public SolveMethod Method { get; internal init; }

    /// <summary>Whether a solver that was generated for the problem class ran. False means that the general one did.</summary>
    public bool UsedGeneratedSolver { get; internal init; }

    /// <summary>
    /// Whether that was the direct solver, which takes small inputs in machine integers. Larger ones go to the generated chain.
    /// </summary>
    public bool UsedDirectSolver { get; internal init; }

    /// <summary>The cones, cells and branches visited, over all blocks.</summary>
    public long Nodes { get; internal init; }

    /// <summary>How often floating point could not decide, so that exact arithmetic did.</summary>
    public long ExactFallbacks { get; internal init; }

    /// <summary>
    /// Why the solve's last state is not in <see cref="SolveOptions.CheckpointPath"/>, or null when no save failed or a later one
    /// made up for it. The answer is valid either way, and the file keeps what it held before.
    /// </summary>
    public string? CheckpointError { get; internal init; }

    /// <summary>
    /// What the user should know, such as why a proof is unlikely to finish and what would help. Usually null.
    /// </summary>
    public string? Warning { get; internal init; }

    /// <summary>The statistics of a job that went on to another solve.</summary>
    internal SolveStatistics Then(SolveStatistics next)
    {
        // Each solve saves only its own state, so a save by the second does not make up for one that the first lost.
        string? checkpointError = next.CheckpointError ?? CheckpointError;
        return next with
        {
            Nodes = Nodes + next.Nodes,
            ExactFallbacks = ExactFallbacks + next.ExactFallbacks,
            CheckpointError = checkpointError,
            Warning = checkpointError ?? next.Warning,
        };
    }
}
