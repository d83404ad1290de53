using FbpoGen.Scheduling;
using FbpoGen.Solving;

namespace FbpoGen.Modeling;

// The door from the model to the solver. It is here so that the model's own folder depends on nothing downstream.
public sealed partial class Problem
{
    /// <summary>Finds the optimum. A time limit or a cancellation returns the best so far, with a proved bound.</summary>
    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start: null, chain: null, options, cancellationToken);

    /// <summary>
    /// Like <see cref="Solve"/>, but never returns anything worse than <paramref name="start"/>, if that meets the limits.
    /// </summary>
    public Solution SolveFrom(Assignment start, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start ?? throw new ArgumentNullException(nameof(start)), chain: null, options, cancellationToken);

    /// <summary>Runs <see cref="Solve"/> off the calling thread. A cancellation completes the task with the best so far.</summary>
    public Task<Solution> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        SolverThread.RunAsync(() => Solve(options, cancellationToken));

    /// <summary>Presolves and plans, without solving. Of the options, only the method matters.</summary>
    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public SolvePlan Explain(SolveOptions? options = null) => Solver.Explain(this, options);
}
