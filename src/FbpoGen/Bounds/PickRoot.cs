using System.Numerics;
using FbpoGen.Methods.Picking;
using FbpoGen.Scheduling;

namespace FbpoGen.Bounds;

/// <summary>The bound that Pick has once it has scored its root.</summary>
/// <param name="createEngine">Prepares the method. It may throw if it is stopped.</param>
/// <param name="work">The estimated work.</param>
/// <param name="known">Any bound on the part.</param>
internal sealed class PickRoot(Func<StopSignal, PickEngine> createEngine, double work, BigInteger known) : IBound
{
    public double Work => work;

    public void Prove(Candidate best, StopSignal stop, Action<Candidate, BigInteger> report)
    {
        PickEngine engine = createEngine(stop);
        Stage root = engine.Begin(best);

        // With no budget, a worker takes one step.
        TaskOutcome outcome = engine.CreateWorker(stop).Run(root.OrderFor(root.Open[0], Goal.Optimum, budget: 0));
        best = outcome.Better ?? best;
        report(best, engine.Bound(root with { Open = outcome.Rest }, best, known, TimeSpan.Zero));
    }
}
