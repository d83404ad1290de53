using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Picking;

/// <summary>
/// Other blocks that are linked to each other. Taking an item several times still gives integer forms, so F is the optimum of a core.
/// Where that is too hard, its terms' ranges bound it.
/// </summary>
internal sealed class NestedRest(SpinImage image, PickedBlock block, ICoreSolver cores, StopSignal stop) : IRest
{
    private const long WorkPerBound = 200_000_000;

    /// <summary>A core like those that a search would solve, for estimating their work.</summary>
    public static Restriction Typical(IntegerProblem problem, PickedBlock block)
    {
        ulong[] picks = Bits.Empty(block.Size);
        for (int k = 0; k < block.Places; k++)
            Bits.Set(picks, (int)((long)k * block.Size / block.Places));
        return Core(problem, block, new Fixing(block.SelectionOf(picks), []));
    }

    public double Bound(ulong[] picks, ReadOnlySpan<int> candidates, int times, Span<double> bounds, Incumbent incumbent)
    {
        var fixing = new Fixing(block.SelectionOf(picks), []);

        // How far below the best a candidate is matters little, and finding out is the hardest part.
        BigInteger cutoff = incumbent.Value - BigInteger.Abs(incumbent.Value) * (times - 1) / (times + 3);
        for (int k = 0; k < candidates.Length && !stop.IsSet && incumbent.WorkLeft >= 0; k++)
            bounds[k] = Bound(fixing with { Shift = (candidates[k], block.Sign * times) }, cutoff, incumbent);
        return Bound(fixing, cutoff, incumbent);
    }

    public bool TrySettle(ulong[] picks, Incumbent incumbent)
    {
        Restriction core = Core(image.Problem, block, new Fixing(block.SelectionOf(picks), []));
        if (incumbent.TrySettle(core, cores, incumbent.WorkLeft, stop))
            return true;

        // Nothing else can end this node. Giving up what is left ends the turn, and a later one is longer.
        incumbent.Work += stop.IsSet ? 0 : Math.Clamp(incumbent.WorkLeft, 0, long.MaxValue / 4) + 1;
        return false;
    }

    private static Restriction Core(IntegerProblem problem, PickedBlock block, Fixing fixing) => new(
        problem,
        Array.ConvertAll(Indices.Below(problem.Originals), j => j == block.Index ? fixing : Fixing.None(problem.Blocks[j].Size)));

    private double Bound(Fixing fixing, BigInteger cutoff, Incumbent incumbent)
    {
        CoreOutcome outcome = cores.Solve(Core(image.Problem, block, fixing), cutoff, WorkPerBound, stop);
        incumbent.Work += outcome.Work;
        return outcome.Bound is { } bound ? -image.Scale.RoundDown(-bound) : 0;
    }
}
