using System.Diagnostics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using Rationals;

namespace FbpoGen.CompilerServices;

// From the collected problem to what its generated solution is made of.
public sealed partial class ProblemBuilder
{
    /// <summary>Runs a solve on a thread of its own. No token is passed, since a cancelled solve still has a result.</summary>
    public static Task<T> RunAsync<T>(Func<T> solve) => SolverThread.RunAsync(solve);

    /// <summary>Solves with a generated chain, or else the general one. Reading the data counts toward the time limit.</summary>
    public FinishedSolve Solve(SolverChain? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        Problem problem = Build();
        options ??= new SolveOptions();
        options = options.After(Stopwatch.GetElapsedTime(_started)) with
        {
            Origin = new SolveOrigin(ProblemType?.Name, _started),
            Progress = options.Progress is { } progress ? Signed(progress) : null,
        };
        Solution solution = Solver.Solve(problem, Start(), chain?.Layout, options, cancellationToken);
        SolveStatistics statistics = solution.Statistics with { Elapsed = Stopwatch.GetElapsedTime(_started) };
        return new FinishedSolve(
            _blocks, solution.Assignment, SharesAt(solution.Assignment), solution.Outcome with { Statistics = statistics });
    }

    /// <summary>A made-up result, in which every item of the blocks so far is chosen.</summary>
    public FinishedSolve Fake<T>(T value, T? bound)
        where T : struct
    {
        if (!Numbers.IsFinite(value) || !Numbers.IsFinite(bound ?? value))
            throw new ArgumentException("The value and the bound must be finite.");
        var all = new Assignment([.. _blocks.Select(held => (held.Block, Enumerable.Range(0, held.Block.Size)))]);
        (Rational exactValue, Rational exactBound) = (Numbers.ToRational(value), Numbers.ToRational(bound ?? value));
        return Unsolved(all, new TermShares(), (exactValue, exactBound), StopReason.TimeLimit, new SolveStatistics());
    }

    internal FinishedSolve SoFar(SolveProgress progress)
    {
        (Assignment best, SolveStatistics statistics) = progress.Best!;
        TermShares shares = SharesAt(best);
        return Unsolved(best, shares, (shares.Total, progress.ExactBound), StopReason.Cancelled, statistics);
    }

    private ProgressRelay Signed(IProgress<SolveProgress> progress) => new(report => progress.Report(report with { Source = this }));

    private FinishedSolve Unsolved(
        Assignment assignment, TermShares shares, (Rational Value, Rational Bound) range, StopReason reason,
        SolveStatistics statistics)
    {
        ulong[][] chosen = [.. _blocks.Select(held => assignment.BitsOf(held.Block))];
        return new FinishedSolve(
            _blocks, assignment, shares, new Outcome(chosen, range.Value, range.Bound, sense, reason, statistics));
    }

    private Assignment? Start()
    {
        // A block may have been added or dropped since keys were stored, but not all of them.
        if (conditions.StartKeys is { } keys && !_blocks.Exists(held => keys.Blocks.ContainsKey(held.Block.Name)))
        {
            throw new ArgumentException(
                $"The stored keys are for the blocks [{string.Join(", ", keys.Blocks.Keys)}], "
                + $"but this problem has [{string.Join(", ", _blocks.Select(held => held.Block.Name))}].");
        }

        return _blocks.TrueForAll(held => held.Start is not null)
            ? new Assignment([.. _blocks.Select(held => (held.Block, held.Start!.AsEnumerable()))])
            : null;
    }

    private TermShares SharesAt(Assignment assignment)
    {
        var shares = new TermShares();
        foreach ((string term, Product product) in _written)
            shares.Add(term, Exact.Sum(product.Expand(), part => part.Evaluate(assignment)));
        return shares;
    }
}
