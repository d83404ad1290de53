using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// The doors to the solver. Each starts the clock, reports to telemetry, and names the conflict if nothing is feasible.
/// </summary>
internal static class Solver
{
    public static Solution Solve(
        ISolvable model, Assignment? start, ChainLayout? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        // A function of its own, so that nothing is allocated for it while no one listens.
        static Func<Solution> Deferred(
            ISolvable model, Assignment? start, ChainLayout? chain, SolveOptions? options, CancellationToken token) =>
            () => Run(model, start, chain, options, token);

        return Telemetry.HasListeners
            ? Telemetry.Observe(
                model, options?.Origin, Deferred(model, start, chain, options, cancellationToken), solution => solution.Outcome)
            : Run(model, start, chain, options, cancellationToken);
    }

    /// <summary>The best so many solutions, of which no two agree on all the distinct blocks.</summary>
    public static Alternatives<Solution> SolveTop(
        IModel model, int count, IEnumerable<string>? distinctIn, Assignment? start, ChainLayout? chain, SolveOptions? options,
        CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var partition = new Partition(model, distinctIn);
        options ??= new SolveOptions();
        Alternatives<Solution> Rank()
        {
            var stop = new StopSignal(options.TimeLimit, cancellationToken);
            try
            {
                return new TopSearch(new SolveSeries(model, chain, options, stop), partition).Run(count, start);
            }
            catch (InfeasibleException error)
            {
                throw ConflictSearch.Explain(model, error, options, stop.Elapsed, cancellationToken);
            }
        }

        return Telemetry.HasListeners ? Telemetry.Observe(model, options.Origin, Rank, best => best[0].Outcome) : Rank();
    }

    /// <summary>The best solution with one more item. A polynomial has no terms to compare.</summary>
    public static Counterfactual<Solution, IReadOnlyList<Rational>> WhyNot(
        IModel model, Solution solution, Block block, int index, SolveOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(block);
        if (!model.Blocks.Contains(block))
            throw new ArgumentException($"Block '{block.Name}' is not one of the problem's.", nameof(block));
        Block demanding = block.With(block.Limits, [.. block.Required, index], block.Forbidden);
        IModel with = model.On([.. model.Blocks.Select(next => next == block ? demanding : next)]);
        Solution alternative = Solve(with, solution.Assignment, chain: null, options, cancellationToken);

        IEnumerable<Rational> Shares(Assignment at) => model is Problem problem ? problem.SharesAt(at) : [];
        Rational[] terms =
            [.. Shares(alternative.Assignment).Zip(Shares(solution.Assignment), (after, before) => Exact.Reduce(after - before))];
        return new(solution, alternative, terms, () => string.Join(", ", terms.Select(Exact.Format)));
    }

    /// <summary>A ratio's plan is that of one of its steps.</summary>
    public static SolvePlan Explain(IModel model, SolveOptions? options)
    {
        options ??= new SolveOptions();
        try
        {
            return SingleSolve.Explain(
                model is Problem { Denominator: not null } ratio ? RatioSearch.TypicalStep(ratio) : model, options);
        }
        catch (InfeasibleException error)
        {
            throw ConflictSearch.Explain(model, error, options, TimeSpan.Zero, CancellationToken.None);
        }
    }

    private static Solution Run(
        ISolvable model, Assignment? start, ChainLayout? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        options ??= new SolveOptions();
        var stop = new StopSignal(options.TimeLimit, cancellationToken);
        try
        {
            return model is Problem { Denominator: not null } ratio
                ? new TopSearch(new SolveSeries(ratio, chain, options, stop), new Partition(ratio, distinctIn: null)).Run(1, start)[0]
                : SingleSolve.Run(model, start, chain, options, stop);
        }
        catch (InfeasibleException error) when (model is IModel stated)
        {
            throw ConflictSearch.Explain(stated, error, options, stop.Elapsed, cancellationToken);
        }
    }
}
