using FbpoGen.Scheduling;
using FbpoGen.Solving;

namespace FbpoGen.Modeling;

// The door from the model to the solver. It is here so that the model's own folder depends on nothing downstream.
public sealed partial class Polynomial
{
    /// <inheritdoc cref="Problem.Solve"/>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start: null, chain: null, options, cancellationToken);

    /// <inheritdoc cref="Problem.SolveFrom"/>
    public Solution SolveFrom(Assignment start, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start ?? throw new ArgumentNullException(nameof(start)), chain: null, options, cancellationToken);

    /// <inheritdoc cref="Problem.SolveAsync"/>
    public Task<Solution> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        SolverThread.RunAsync(() => Solve(options, cancellationToken));

    /// <summary>Finds the best few assignments, and proves that no other is better than the last.</summary>
    public Alternatives<Solution> SolveTop(int count, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.SolveTop(this, count, distinctIn: null, start: null, chain: null, options, cancellationToken);

    /// <inheritdoc cref="Problem.Explain"/>
    public SolvePlan Explain(SolveOptions? options = null) => Solver.Explain(this, options);
}
