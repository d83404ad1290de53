using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>Solves the cores of a part with constraints, each as a node of Linearize.</summary>
internal sealed class LinearizedCores(Lazy<LinearizeModel> model) : ICoreSolver
{
    public CoreOutcome Solve(Restriction core, BigInteger cutoff, long workLimit, StopSignal stop)
    {
        LinearizeNode node =
            model.Value.Root() with { Spins = [.. core.Fixings.Zip(model.Value.Sizes, (fixing, size) => fixing.ToSpins(size))] };
        var start = new Stage(0, [], new Candidate(cutoff, []), [node.ToTask()]) { WorkLimit = workLimit };
        using var runner = new TaskRunner(new LinearizeEngine(model.Value, takesShortcuts: false), threads: 1, stop, observe: null);
        Stage end = runner.Run(start, Goal.Optimum, isBrief: false);
        if (end.Open.Count > 0)
            return new CoreOutcome(
                IsSolved: false, null, stop.IsSet ? null : core.RangeOf(core.Whole.Terms, StopSignal.Never).Most, end.Work);

        ulong[] FreePart(ulong[] whole, int block)
        {
            int[] free = core.Fixings[core.Whole.OriginalOf(block)].Free;
            return Bits.Where(free.Length, k => Bits.Get(whole, free[k]));
        }

        Candidate best = end.Incumbent with { Selections = [.. end.Incumbent.Selections.Select(FreePart)] };
        return new CoreOutcome(IsSolved: true, best.Value > cutoff ? best : null, best.Value, end.Work);
    }
}
