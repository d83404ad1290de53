using FbpoGen.Checkpoints;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// The path from a model that is no ratio to its solution: presolve, plan, search, and an exact check on the user's own data.
/// </summary>
internal static class SingleSolve
{
    // The recursion for this many blocks fits on any caller's stack.
    private const int ShallowBlocks = 16;

    // A polynomial that is walked sooner than this is not worth factorizing.
    private const double QuickSeconds = 0.2;

    // A QUBO's factorized form that is expected to take longer than this has no hope of a proof, and the weaker heuristics.
    private const double HopelessSeconds = 1e10;

    public static SolvePlan Explain(ISolvable model, SolveOptions options)
    {
        IFormulation formulation = Formulate(model, start: null, chain: null, checkpoint: null, options, StopSignal.Never);
        return Explain(formulation, options, StopSignal.Never)!;
    }

    /// <exception cref="InfeasibleException">No selection is valid. It does not name a conflict.</exception>
    /// <exception cref="NoSolutionFoundException">It was stopped before it had a valid selection.</exception>
    public static Solution Run(ISolvable model, Assignment? start, ChainLayout? chain, SolveOptions options, StopSignal stop)
    {
        Checkpoint? checkpoint = options.CheckpointPath is { } path
            ? new Checkpoint(path, options.CheckpointSlot, model, options.RelativeGap, options.Method, options.CheckpointRole)
            : null;
        start = Better(model, checkpoint?.Best, start);

        // Workers take only data, so they cannot run a generated chain.
        IFormulation formulation = Formulate(model, start, options.Cluster is null ? chain : null, checkpoint, options, stop);
        var run = new SolveRun(formulation, model.Sense, checkpoint, options, stop);
        Solution Finish()
        {
            if (run.TryPrepare())
                run.Execute();
            else
                run.Climb();
            return Conclude(model, start, run, options, stop);
        }

        return formulation is FactorizedFormulation || model.Blocks.Count > ShallowBlocks
            ? SolverThread.RunAsync(Finish).GetAwaiter().GetResult()
            : Finish();
    }

    // Null if the solve is stopped first.
    private static SolvePlan? Explain(IFormulation formulation, SolveOptions options, StopSignal stop)
    {
        var run = new SolveRun(formulation, Sense.Maximize, checkpoint: null, options, stop);
        return run.TryPrepare() ? run.Describe() : null;
    }

    private static IFormulation Formulate(
        ISolvable model, Assignment? start, ChainLayout? chain, Checkpoint? checkpoint, SolveOptions options, StopSignal stop) =>
        model switch
        {
            Polynomial polynomial => Formulate(polynomial, start, checkpoint, options, stop),
            BicliqueModel graph => new WholeFormulation(graph, Rational.Zero, new GraphPart(graph, start)),
            ComponentModel table => new WholeFormulation(table, -table.EmptyError, new ComponentPart(table, start)),
            _ => new ProblemFormulation((Problem)model, start, chain),
        };

    private static IFormulation Formulate(
        Polynomial polynomial, Assignment? start, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
    {
        bool mayChoose = options.Method is SolveMethod.Auto or SolveMethod.Intersect;
        bool mayStand = mayChoose || options.Method is SolveMethod.Exhaustive or SolveMethod.Semidefinite;
        if (!mayStand || polynomial.BeyondLimits is not [])
            return new FactorizedFormulation(FactorizedPolynomial.Of(polynomial), start);

        // A saved search goes on in its own formulation, whatever the estimates say now.
        if (checkpoint?.IsFactorized == true && FactorizedPolynomial.BySides(polynomial) is { } saved)
            return new FactorizedFormulation(saved, start);
        var direct = new PolynomialFormulation(polynomial, start);
        if (!mayChoose || checkpoint?.IsFactorized is not null)
            return direct;

        double seconds = Explain(direct, options, stop)?.EstimatedSeconds ?? 0;
        IFormulation? quicker = seconds > QuickSeconds ? QuickerBySides(polynomial, start, seconds, options, stop) : null;
        return quicker ?? direct;
    }

    // Copies are never the quicker way: their penalty has full rank, and defeats every bound.
    private static FactorizedFormulation? QuickerBySides(
        Polynomial polynomial, Assignment? start, double seconds, SolveOptions options, StopSignal stop)
    {
        bool isQubo = polynomial.Limits.All is [] && polynomial.Monomials.All(monomial => monomial.Indices.Length <= 2);
        if (isQubo && Sides.HaveHighRank(polynomial))
            return null;
        if (FactorizedPolynomial.BySides(polynomial) is not { } sides)
            return null;
        var factorized = new FactorizedFormulation(sides, start);
        double toBeat = isQubo ? Math.Min(seconds, HopelessSeconds) : seconds;
        return Explain(factorized, options, stop)?.EstimatedSeconds < toBeat ? factorized : null;
    }

    private static Solution Conclude(ISolvable model, Assignment? start, SolveRun run, SolveOptions options, StopSignal stop)
    {
        Assignment found = run.BestAssignment();
        if (run.Value is null && model.Constraints is not [] && model.FindViolation(found) is not null)
        {
            found = start is not null && model.FindViolation(start) is null
                ? start
                : throw new NoSolutionFoundException(stop.Reason) { CheckpointError = run.Statistics().CheckpointError };
        }

        Rational value = run.ToObjective(model.Evaluate(found)), bound = run.Bound;
        bool isWorthLessThanClaimed = run.Value is { } claimed && value < claimed;
        if (isWorthLessThanClaimed || value > bound || model.FindViolation(found) is not null)
            throw new InvalidOperationException("The solver's answer failed its final exact check. This is a bug in FbpoGen.");

        // Merging parallel items may have lost the start, and a stopped solve may not have made up for it.
        if (start is not null && model.FindViolation(start) is null)
        {
            Rational given = run.ToObjective(model.Evaluate(start));
            (found, value) = given > value ? (start, given) : (found, value);
        }

        SolveProgress last = run.Progress(value, bound, options.Progress is null ? null : found);
        bool isWithinGap = run.IsComplete || Exact.RelativeGap(value, bound) <= options.RelativeGap;
        var solution = Solution.Of(model, new Outcome(
            found.BitsOf(model.Blocks),
            last.ExactValue,
            last.ExactBound,
            model.Sense,
            isWithinGap && options.RelativeGap > 0 ? StopReason.GapReached : stop.Reason,
            run.Statistics()));
        options.Progress?.Report(last);
        return solution;
    }

    /// <summary>A valid saved assignment, unless the caller's is valid too and is better.</summary>
    private static Assignment? Better(ISolvable model, Assignment? saved, Assignment? given)
    {
        if (saved is null || given is null)
            return saved ?? given;
        if (model.FindViolation(given) is not null)
            return saved;
        Rational gain = model.Sense.GainOf(model.Evaluate(given) - model.Evaluate(saved));
        return gain.Sign > 0 ? given : saved;
    }
}
