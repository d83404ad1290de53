using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Exact best responses. Floating point decides the items whose gains it is sure of, and integers decide the others. A block with a
/// square responds to its own gradient, which by convexity never loses.
/// </summary>
/// <param name="image">An image with no remainder.</param>
/// <param name="kernels">The arithmetic.</param>
internal sealed class BestResponses(SpinImage image, MatrixKernels kernels)
{
    private const long ProductWork = 80;

    private readonly Alternation _points = new(image, kernels);

    /// <summary>The work that integers have done so far. Where many gains tie or are tiny, it is most of a response.</summary>
    public long ExactWork { get; private set; }

    /// <summary>Takes best responses until none gains, or until a stop. Each twin of the start must agree with its original.</summary>
    public Candidate ClimbFrom(Candidate start, StopSignal stop)
    {
        Candidate best = start;

        // A block with a square has a new tangent after each move, so it responds until that gains nothing.
        bool TryRespond(int j)
        {
            Candidate before = best;
            while (!stop.IsSet && Gain(j, best, stop) is { } better)
                best = better;
            return best.Value > before.Value;
        }

        Climb.InTurns(image.Blocks.Length, mostRounds: int.MaxValue, TryRespond, stop);
        return best;
    }

    /// <summary>The best selection of one block, when the original blocks have these selections.</summary>
    public ulong[] Of(int j, ulong[][] selections) => Of(j, selections, StopSignal.Never)!;

    // Null unless the block's response is better.
    private Candidate? Gain(int j, Candidate current, StopSignal stop)
    {
        ulong[][] selections = current.Selections[..image.Blocks.Length];
        if (Of(j, selections, stop) is not { } response || response.AsSpan().SequenceEqual(selections[j]))
            return null;
        selections[j] = response;
        Candidate next = image.Problem.CandidateOf(selections);
        return next.Value > current.Value ? next : null;
    }

    // Null if a stop comes first.
    private ulong[]? Of(int j, ulong[][] selections, StopSignal stop)
    {
        ImageBlock block = image.Blocks[j];
        double[] gradient = new double[block.Forms], lowest = new double[block.Size];
        image.Gradient(_points.PointOf(selections), block, gradient);
        kernels.Combine(lowest, gradient, block.Weights);
        double[] highest = [.. lowest];
        Doubles.AddScaled(lowest, image.Errors.Gains.Value[j], -1);
        Doubles.AddScaled(highest, image.Errors.Gains.Value[j], 1);

        sbyte[] spins = new sbyte[block.Size];
        Greedy.Decide(block.Limits, lowest, highest, spins);
        (ulong[] chosen, int[] unsure) = Fixing.Of(spins);
        if (unsure is [])
            return chosen;
        ExactWork += unsure.Length * (ProductWork * image.Problem.Terms.Length + (block.Limits is null ? 0 : 300));
        BigInteger[] gains = ExactGains(j, unsure, selections, stop);
        if (stop.IsSet)
            return null;
        foreach (int k in Greedy.Choose(block.Limits?.Given(chosen, unsure), gains))
            Bits.Set(chosen, unsure[k]);
        return chosen;
    }

    // A stop leaves them unfinished.
    private BigInteger[] ExactGains(int j, int[] items, ulong[][] originals, StopSignal stop)
    {
        IntegerProblem problem = image.Problem;
        ulong[][] selections = Array.ConvertAll(Indices.Below(problem.Blocks.Length), block => originals[problem.OriginalOf(block)]);
        var gains = new BigInteger[items.Length];
        var meter = new WorkMeter(stop);
        foreach (int block in Array.FindAll(Indices.Below(selections.Length), block => problem.OriginalOf(block) == j))
        {
            foreach (IntegerTerm term in problem.Terms.Where(term => term.Factors[block] is not null))
            {
                IntegerForm?[] others = [.. term.Factors];
                others[block] = null;
                BigInteger scale = term.Coefficient * IntegerForm.Product(others, selections);
                for (int k = 0; k < items.Length && !scale.IsZero && meter.Spend(ProductWork); k++)
                    gains[k] += scale * term.Factors[block]!.Weights[items[k]];
            }
        }

        return gains;
    }
}
