using System.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Bounds;

/// <summary>A way to bound one part from above, whether or not a proof is tried.</summary>
internal interface IBound
{
    /// <summary>The estimated work.</summary>
    double Work { get; }

    /// <summary>Works the bound out, or as much of it as a stop allows. It may be called again after one.</summary>
    /// <param name="best">The best candidate so far.</param>
    /// <param name="stop">Cuts the work short.</param>
    /// <param name="report">Takes each bound on the way, with the best candidate then.</param>
    /// <exception cref="OperationCanceledException">It is stopped before it has anything to report.</exception>
    void Prove(Candidate best, StopSignal stop, Action<Candidate, BigInteger> report);
}
