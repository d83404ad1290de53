using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>How one part will be solved.</summary>
/// <param name="Blocks">Its blocks, the outermost first.</param>
/// <param name="Seconds">The estimated time on one core.</param>
/// <param name="IsGenerated">Whether it runs on a generated chain.</param>
/// <param name="CreateEngine">
/// Prepares the method, and may throw if the solve is stopped. Null for a lone block, which needs none.
/// </param>
internal sealed record PartPlan(
    PlannedBlock[] Blocks, double Seconds, bool IsGenerated, Func<VectorWidth, StopSignal, IEngine>? CreateEngine)
{
    /// <summary>Reading a lone block off from signs is the last step of Enumerate.</summary>
    public SolveMethod Method => Blocks[0].Method ?? SolveMethod.Enumerate;
}
