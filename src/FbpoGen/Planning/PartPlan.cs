using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>How one part will be solved.</summary>
/// <param name="Blocks">Its blocks, the outermost first.</param>
/// <param name="Seconds">The estimated time on one core.</param>
internal sealed record PartPlan(PlannedBlock[] Blocks, double Seconds)
{
    /// <summary>Gives the optimum of a part that needs no engine. Null for any other.</summary>
    public Func<Candidate>? ReadOff { get; init; }

    /// <summary>Prepares the method. It may throw if the solve is stopped.</summary>
    public Func<EngineSetup, StopSignal, IEngine>? CreateEngine { get; init; }

    public PlanOutline Outline { get; init; } = PlanOutline.None;

    /// <summary>The number of the part's constraints.</summary>
    public int Constraints { get; init; }

    /// <summary>Whether the part runs on a generated chain.</summary>
    public bool IsGenerated { get; init; }

    /// <summary>False when the part is so far out of reach that it only gets heuristics and bounds.</summary>
    public bool TriesProof { get; init; } = true;

    /// <summary>Why no proof is tried, where the blocks do not show that.</summary>
    public string? Obstacle { get; init; }

    /// <summary>Reading a lone block off from signs is the last step of Enumerate.</summary>
    public SolveMethod Method => Blocks[0].Method ?? SolveMethod.Enumerate;

    /// <summary>Tells rivals apart. Search and Enumerate are one engine, but it takes another course on own axes.</summary>
    public (SolveMethod Method, bool HasOwnAxes) Family =>
        (Method == SolveMethod.Enumerate ? SolveMethod.Search : Method, Array.Exists(Outline.Axes, axes => axes.Any));
}

/// <summary>How to make an engine. Only tests change the first two settings.</summary>
/// <param name="Width">The SIMD width, or null for the one that suits the part.</param>
/// <param name="TakesShortcuts">Whether it may guess, and leave small cores to another method.</param>
internal readonly record struct EngineSetup(VectorWidth? Width, bool TakesShortcuts)
{
    /// <summary>The most threads that may prepare it.</summary>
    public int Threads { get; init; } = 1;
}
