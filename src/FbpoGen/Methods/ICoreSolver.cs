using System.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods;

/// <summary>Solves a core, which is what a method has left of its part once most items are fixed, with the other methods.</summary>
internal interface ICoreSolver
{
    /// <summary>Solves on the calling thread. Unless it is stopped, the outcome depends on the arguments alone.</summary>
    /// <param name="core">The core.</param>
    /// <param name="cutoff">Values up to this one are of no interest.</param>
    /// <param name="workLimit">It gives up past this much work, and at once if it expects to need more.</param>
    /// <param name="stop">Makes it give up.</param>
    CoreOutcome Solve(Restriction core, BigInteger cutoff, long workLimit, StopSignal stop);
}

/// <summary>What became of a core.</summary>
/// <param name="IsSolved">False when the solver gave up.</param>
/// <param name="Best">The optimum with its selections of the free items, if it is solved and that is above the cutoff.</param>
/// <param name="Bound">No value is above this. Null only after a stop.</param>
/// <param name="Work">The work done.</param>
internal sealed record CoreOutcome(bool IsSolved, Candidate? Best, BigInteger? Bound, long Work);
