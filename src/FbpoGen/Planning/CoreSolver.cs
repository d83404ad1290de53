using System.Numerics;
using FbpoGen.Heuristics;
using FbpoGen.Methods;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Planning;

/// <summary>Plans each part of a core, and runs it on the calling thread.</summary>
/// <param name="width">The SIMD width, or null for the one that suits each part.</param>
/// <param name="mayNest">
/// Whether a part may go to Relax or Pick. That must leave less to do each time, so it is for cores that have lost a whole block.
/// </param>
internal sealed class CoreSolver(VectorWidth? width, bool mayNest) : ICoreSolver
{
    /// <summary>The work of making a core of this problem, and of planning it.</summary>
    public static long Overhead(IntegerProblem problem) =>
        100_000 + problem.Terms.Length * (5000 + 2 * problem.Blocks.Sum(block => (long)block.Size));

    /// <summary>How each part of a core would be solved, if it may nest.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static PartPlan[] Plans(Restriction core, StopSignal stop) =>
        [.. core.Split(stop).Parts.Select(part => Planner.Plan(new PreparedPart(part.Problem), SolveMethod.Auto, layout: null, stop))];

    public CoreOutcome Solve(Restriction core, BigInteger cutoff, long workLimit, StopSignal stop)
    {
        long work = Overhead(core.Whole);
        try
        {
            (Rational constant, IReadOnlyList<Part> parts) = core.Split(stop);
            ulong[][] selections = core.AnyValid();
            BigInteger value = Exact.Floor(constant);
            for (int p = 0; p < parts.Count; p++)
            {
                // The earlier parts are final by then, so the last one needs only what would take the sum past the cutoff.
                Part part = parts[p];
                Candidate start = part.Restrict(selections);
                if (p == parts.Count - 1)
                    start = start with { Value = BigInteger.Max(start.Value, Exact.Floor((cutoff - value) / part.Unit)) };
                if (Solve(new PreparedPart(part.Problem), start, ref work, workLimit, stop) is not { } best)
                    return new CoreOutcome(IsSolved: false, null, value + RangeBound(parts.Skip(p), stop), work);
                value += Exact.Floor(part.Unit * best.Value);
                part.Expand(best, selections);
            }

            // A start whose value was raised to the cutoff's does not get past it.
            return new CoreOutcome(IsSolved: true, value <= cutoff ? null : new Candidate(value, selections), value, work);
        }
        catch (OperationCanceledException)
        {
            return new CoreOutcome(IsSolved: false, null, null, work);
        }
    }

    private static BigInteger RangeBound(IEnumerable<Part> parts, StopSignal stop) =>
        Exact.Floor(Exact.Sum(parts, part => part.Unit * new FormRanges(part.Problem, stop).Bound()));

    // The best candidate, or the start if none is worth more than it says. Null when the limit or a stop comes first.
    private Candidate? Solve(PreparedPart part, Candidate start, ref long work, long workLimit, StopSignal stop)
    {
        Candidate best = start;
        if (part.Problem.Blocks.Length == 1)
        {
            work += LoneBlock.Work(part.Problem);
            return start.OrBetter(LoneBlock.Solve(part.Problem));
        }

        (Func<EngineSetup, StopSignal, IEngine>? createEngine, double expected) = Planner.PlanCore(part, mayNest, stop);
        if (createEngine is null || expected > workLimit - work)
            return null;
        if (MultiStart.WorkFor(part.Size, part.Problem).Before(expected) is > 0 and long budget)
        {
            best = new MultiStart(part.Image(stop), HighRankPlanner.KernelsFor(width)).Improve(best, budget, stop);
            work += budget;
        }

        IEngine engine = createEngine(new EngineSetup(width, TakesShortcuts: true), stop);
        var runner = new TaskRunner(engine, threads: 1, stop, observe: null);
        for (Stage? stage = engine.Begin(best); stage is not null; stage = engine.Advance(stage, best))
        {
            stage = runner.Run(stage with { WorkLimit = Math.Min(stage.WorkLimit, workLimit - work) }, Goal.Optimum, isBrief: false);
            work += stage.Work;
            best = !stage.IsAuxiliary && stage.Incumbent.Value > best.Value ? stage.Incumbent : best;
            if (work > workLimit || stop.IsSet)
                return null;
        }

        return best;
    }
}
