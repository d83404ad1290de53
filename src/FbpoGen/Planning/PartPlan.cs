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

    /// <summary>Prepares the method, for a SIMD width or else the one that suits it. It may throw if the solve is stopped.</summary>
    public Func<VectorWidth?, StopSignal, IEngine>? CreateEngine { get; init; }

    public PlanOutline Outline { get; init; } = PlanOutline.None;

    /// <summary>Whether the part runs on a generated chain.</summary>
    public bool IsGenerated { get; init; }

    /// <summary>False when the part is so large that its engine can only guess.</summary>
    public bool TriesProof { get; init; } = true;

    /// <summary>Reading a lone block off from signs is the last step of Enumerate.</summary>
    public SolveMethod Method => Blocks[0].Method ?? SolveMethod.Enumerate;
}
