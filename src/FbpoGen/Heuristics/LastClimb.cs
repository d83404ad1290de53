using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Improves the answer of a solve that ends without a proof, until no block's best response gains. It works on the draft, so it needs
/// no presolve, and serves a solve that was stopped before it had any.
/// </summary>
internal static class LastClimb
{
    /// <summary>Replaces the draft's selections by some that are no worse. A stop cuts this short.</summary>
    public static void Improve(Draft draft, ulong[][] selections, MatrixKernels kernels, StopSignal stop)
    {
        draft.Reconcile(selections).CopyTo(selections, 0);
        try
        {
            foreach (Part part in Presolved.Split(draft.IntegerBlocks(), draft.Terms, ItemMerging.Never, stop).Parts)
                part.Expand(Improve(SpinImage.Of(part.Problem, stop), part.Restrict(selections), kernels, stop), selections);
        }
        catch (OperationCanceledException)
        {
            // The parts that there was time for keep what they have gained.
        }
    }

    /// <summary>The same for a draft with constraints. Selections that break one may be replaced by some that do not.</summary>
    public static void ImproveConstrained(Draft draft, ulong[][] selections, StopSignal stop)
    {
        try
        {
            Part part = Presolved.Whole(draft, draft.Terms, stop).Parts[0];
            var climb = new ConstrainedClimb(new LiftedImage(part.Problem, stop));
            part.Expand(climb.Improve(part.Restrict(selections), work: 0, stop), selections);
        }
        catch (OperationCanceledException)
        {
            // The selections stay as they were.
        }
    }

    private static Candidate Improve(SpinImage image, Candidate best, MatrixKernels kernels, StopSignal stop)
    {
        var alternation = new Alternation(image, kernels);
        int emptyBlocks = best.Selections.Count(selection => Bits.Count(selection) == 0);
        if (emptyBlocks < best.Selections.Length)
        {
            alternation.ClimbFrom(alternation.PointOf(best.Selections), stop);
            best = alternation.Beat(best.Value) ?? best;
        }

        // Beside an empty block every gain may be zero, and then no response leads anywhere.
        if (emptyBlocks > 0)
        {
            var random = new SplitMix(1);
            alternation.ClimbFrom(alternation.RandomPoint(ref random, powerRounds: 1), stop);
            best = alternation.Beat(best.Value) ?? best;
        }

        return new BestResponses(image, kernels).ClimbFrom(best, stop);
    }
}
