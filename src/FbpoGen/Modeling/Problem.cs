using FbpoGen.Numerics;
using FbpoGen.Solving;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An immutable problem whose structure is data: maximize or minimize a sum of terms over some blocks.</summary>
public sealed class Problem
{
    /// <summary>Creates a problem.</summary>
    /// <exception cref="ArgumentException">
    /// Two blocks share a name, a factor is on a block that is not listed, or a square has the wrong sign for the sense.
    /// </exception>
    public Problem(IEnumerable<Block> blocks, IEnumerable<Term> terms, Sense sense = Sense.Maximize)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        ArgumentNullException.ThrowIfNull(terms);
        if (sense is not (Sense.Maximize or Sense.Minimize))
            throw new ArgumentOutOfRangeException(nameof(sense), sense, "There is no such sense.");
        Blocks = [.. blocks];
        Terms = [.. terms];
        Sense = sense;

        Dictionary<string, Block> byName = new(StringComparer.Ordinal);
        foreach (Block block in Blocks)
        {
            if (!byName.TryAdd(block.Name, block))
                throw new ArgumentException($"Two blocks are named '{block.Name}'.");
        }

        foreach (Term term in Terms)
        {
            if (term.Factors.FirstOrDefault(factor => byName.GetValueOrDefault(factor.Block.Name) != factor.Block) is { } stray)
                throw new ArgumentException($"A factor is on block '{stray.Block.Name}', which is not one of the problem's blocks.");
            if (term.SquareFault(sense) is { } fault)
                throw new ArgumentException(fault);
        }
    }

    /// <summary>The blocks of variables.</summary>
    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>The terms, whose sum is the objective.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Whether the objective is maximized or minimized.</summary>
    public Sense Sense { get; }

    /// <summary>Finds the optimum. A time limit or a cancellation returns the best so far, with a proved bound.</summary>
    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solver.Solve(this, start: null, chain: null, options, cancellationToken);

    /// <summary>
    /// Like <see cref="Solve"/>, but never returns anything worse than <paramref name="start"/>, if that meets the limits.
    /// </summary>
    /// <remarks>A start that breaks a limit still guides the first guesses.</remarks>
    public Solution SolveFrom(Assignment start, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(start);
        return Solver.Solve(this, start, chain: null, options, cancellationToken);
    }

    /// <summary>Runs <see cref="Solve"/> off the calling thread. A cancellation completes the task with the best so far.</summary>
    public Task<Solution> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Task.Factory.StartNew(
            () => Solve(options, cancellationToken), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

    /// <summary>Presolves and plans, without solving.</summary>
    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public SolvePlan Explain(SolveOptions? options = null) => Solver.Explain(this, options);

    /// <summary>The objective's exact value, in lowest terms. Limits are not checked: see <see cref="FindViolation"/>.</summary>
    public Rational Evaluate(Assignment assignment) => Exact.Sum(Terms, term => term.Evaluate(assignment));

    /// <summary>
    /// Describes the first limit, required item or forbidden item that an assignment breaks. Null when it is valid.
    /// </summary>
    public string? FindViolation(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Blocks.Select(block => Violations.Find(block, assignment.BitsOf(block))).FirstOrDefault(fault => fault is not null);
    }
}
