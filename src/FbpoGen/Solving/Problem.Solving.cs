using FbpoGen.Scheduling;
using FbpoGen.Solving;
using Rationals;

namespace FbpoGen.Modeling;

// The door from the model to the solver. It is here so that the model's own folder depends on nothing downstream.
public sealed partial class Problem
{
    /// <summary>Finds the optimum. A time limit or a cancellation returns the best so far, with a proved bound.</summary>
    /// <exception cref="InfeasibleException">No selection meets the limits and the constraints.</exception>
    /// <exception cref="NoSolutionFoundException">
    /// The solve is stopped before it has a selection that meets the constraints.
    /// </exception>
    /// <exception cref="ArgumentException">The denominator is not positive on every valid selection.</exception>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start: null, chain: null, options, cancellationToken);

    /// <summary>
    /// Like <see cref="Solve"/>, but never returns anything worse than <paramref name="start"/>, if that is valid.
    /// </summary>
    public Solution SolveFrom(Assignment start, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start ?? throw new ArgumentNullException(nameof(start)), chain: null, options, cancellationToken);

    /// <summary>Runs <see cref="Solve"/> off the calling thread. A cancellation completes the task with the best so far.</summary>
    public Task<Solution> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        SolverThread.RunAsync(() => Solve(options, cancellationToken));

    /// <summary>Finds the best few solutions, and proves that no other is better than the last.</summary>
    /// <param name="count">How many to find. There are fewer if no more exist, or if the solve is stopped.</param>
    /// <param name="distinctIn">The names of some blocks, so that any two solutions differ in one of them. Null means all.</param>
    /// <param name="options">They hold for the whole list. A gap holds for each of its places.</param>
    /// <param name="cancellationToken">Returns what has been found so far.</param>
    /// <exception cref="InfeasibleException">No selection meets the limits and the constraints.</exception>
    /// <exception cref="NoSolutionFoundException">
    /// The solve is stopped before it has a selection that meets the constraints.
    /// </exception>
    public Alternatives<Solution> SolveTop(
        int count, IEnumerable<string>? distinctIn = null, SolveOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Solver.SolveTop(this, count, distinctIn, start: null, chain: null, options, cancellationToken);

    /// <summary>Finds the best solution that chooses one more item, and compares it with a given one, term by term.</summary>
    /// <exception cref="InfeasibleException">No valid selection has the item. The exception names what rules it out.</exception>
    public Counterfactual<Solution, IReadOnlyList<Rational>> WhyNot(
        Solution solution, Block block, int index, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.WhyNot(this, solution, block, index, options, cancellationToken);

    /// <summary>Presolves and plans, without solving. Of the options, only the method matters.</summary>
    /// <exception cref="InfeasibleException">No selection meets the limits and the constraints.</exception>
    public SolvePlan Explain(SolveOptions? options = null) => Solver.Explain(this, options);
}
