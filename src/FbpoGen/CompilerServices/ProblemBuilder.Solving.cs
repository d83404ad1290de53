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

    /// <summary>Solves with a direct solver if the data and the options suit it, and otherwise on the engine.</summary>
    public FinishedSolve Solve(DirectAlgorithm direct, SolverChain? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(direct);
        TimeSpan timeLeft = options?.TimeLimit is { } limit ? limit - Stopwatch.GetElapsedTime(_started) : TimeSpan.MaxValue;
        bool needsEngine = options?.NeedsEngine == true || cancellationToken.IsCancellationRequested;
        if (needsEngine || !Bench.Direct.TryPrepare(direct.Layout, Comparisons, sense, timeLeft))
            return Solve(chain, options, cancellationToken);

        Assignment? start = Start() is { } given && ConstraintChecks.FindViolation(Comparisons, given) is null ? given : null;
        FinishedSolve solved = Telemetry.HasListeners ? SolveObserved(direct, start) : Bench.Direct.Solve(direct, start, _started);
        if (_constraints is not null)
            solved = solved.With(_constraints.SlacksAt(Bench.AssignmentOf(solved.Blocks.Select(block => block.Chosen))));
        HandBack();
        return solved;
    }

    /// <summary>Solves with a generated chain, or else the general one. Reading the data counts toward the time limit.</summary>
    public FinishedSolve Solve(SolverChain? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        Problem problem = Build();
        options = ForEngine(options);
        FinishedSolve solved = Finish(Solver.Solve(problem, Start(), chain?.LayoutOver(Bench.Blocks), options, cancellationToken));

        // A progress report can be turned into a solution at any later time, which needs the forms.
        if (options.Progress is null)
            HandBack();
        return solved;
    }

    /// <summary>Finds the best few solutions, of which no two agree on all the distinct blocks.</summary>
    public Alternatives<TSolution> SolveTop<TSolution>(
        Func<FinishedSolve, TSolution> create, SolverChain? chain, int count, IEnumerable<string>? distinctIn, SolveOptions? options,
        CancellationToken cancellationToken)
        where TSolution : GeneratedSolution
    {
        ArgumentNullException.ThrowIfNull(create);
        Problem problem = Build();
        Alternatives<Solution> best = Solver.SolveTop(
            problem, count, distinctIn?.Select(BlockNamed), Start(), chain?.LayoutOver(Bench.Blocks), ForEngine(options),
            cancellationToken);
        return best.ConvertAll(solution => create(Finish(solution)));
    }

    /// <summary>Sets a solution beside the best one with some further items.</summary>
    public static Counterfactual<TSolution, TTerms> Compare<TSolution, TTerms>(
        TSolution solution, Func<TSolution> solveAlternative, Func<TermShares, TTerms> createTerms)
        where TSolution : GeneratedSolution
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(solveAlternative);
        ArgumentNullException.ThrowIfNull(createTerms);
        TSolution alternative = solveAlternative();
        TermShares differences = alternative.Solve.Shares().Less(solution.Solve.Shares());
        return new(solution, alternative, createTerms(differences), differences.ToString);
    }

    /// <summary>A made-up result, in which every item of the blocks so far is chosen.</summary>
    public FinishedSolve Fake<T>(T value, T? bound)
        where T : struct
    {
        if (!Numbers.IsFinite(value) || !Numbers.IsFinite(bound ?? value))
            throw new ArgumentException("The value and the bound must be finite.");
        (Rational exactValue, Rational exactBound) = (Numbers.ToRational(value), Numbers.ToRational(bound ?? value));
        return new FinishedSolve(
            [.. Bench.Blocks.Select(block => (block.Items, Indices.Below(block.Size)))],
            new TermShares(),
            new Outcome(Chosen: [], exactValue, exactBound, sense, StopReason.TimeLimit, new SolveStatistics()));
    }

    internal FinishedSolve SoFar(SolveProgress progress)
    {
        (Assignment best, SolveStatistics statistics) = progress.Best!;
        TermShares shares = SharesAt(best);
        var outcome = new Outcome(Chosen: [], shares.Total, progress.ExactBound, sense, StopReason.Cancelled, statistics);
        return new FinishedSolve(Bench.ChosenIn(best), shares, outcome, SlacksAt(best));
    }

    private SolveOptions ForEngine(SolveOptions? options) =>
        (options ?? new SolveOptions()).After(Stopwatch.GetElapsedTime(_started)) with
        {
            Origin = new SolveOrigin(ProblemType?.Name, _started),
            Progress = options?.Progress is { } progress ? Signed(progress) : null,
        };

    private FinishedSolve Finish(Solution solution)
    {
        Assignment chosen = solution.Assignment;
        SolveStatistics statistics = solution.Statistics with { Elapsed = Stopwatch.GetElapsedTime(_started) };
        return new FinishedSolve(
            Bench.ChosenIn(chosen), SharesAt(chosen), solution.Outcome with { Statistics = statistics }, SlacksAt(chosen));
    }

    // The nameof a field, such as _offers, names the block Offers too.
    private string BlockNamed(string member)
    {
        List<string> names = Bench.Blocks.ConvertAll(block => block.Items.Block);
        bool IsMeant(string name) => string.Equals(name.TrimStart('_'), member?.TrimStart('_'), StringComparison.OrdinalIgnoreCase);
        return names.Contains(member) ? member : names.Find(IsMeant) ?? member;
    }

    private void HandBack()
    {
        Bench.HandBack();
        _bench = null;
    }

    private ProgressRelay Signed(IProgress<SolveProgress> progress) => new(report => progress.Report(report with { Source = this }));

    private FinishedSolve SolveObserved(DirectAlgorithm direct, Assignment? start) => Telemetry.Observe(
        new SolveOrigin(ProblemType?.Name, _started),
        [.. Bench.Blocks.Select(block => block.Size)],
        () => Bench.Direct.Solve(direct, start, _started),
        solved => solved.Source.InLowestTerms());

    private Assignment? Start()
    {
        List<HeldBlock> blocks = Bench.Blocks;
        if (conditions.StartKeys is { } keys)
            CheckOverlap(keys);
        return blocks.TrueForAll(block => block.Start is not null) ? Bench.AssignmentOf(blocks.Select(block => block.Start!)) : null;
    }

    // A block may have been added or dropped since keys were stored, but not all of them.
    private void CheckOverlap(SelectionKeys keys)
    {
        List<string> names = Bench.Blocks.ConvertAll(block => block.Items.Block);
        if (!names.Exists(keys.Blocks.ContainsKey))
        {
            throw new ArgumentException(
                $"The stored keys are for the blocks [{string.Join(", ", keys.Blocks.Keys)}], "
                + $"but this problem has [{string.Join(", ", names)}].");
        }
    }

    private TermShares SharesAt(Assignment assignment)
    {
        var shares = new TermShares();
        Rational? divisor = _denominator is null ? (Rational?)null : Exact.Sum(_denominator, product => product.Evaluate(assignment));
        foreach ((string term, Product product) in Bench.Written)
        {
            Rational share = product.Evaluate(assignment);
            shares.Add(term, divisor is { } by ? Exact.Reduce(share / by) : share);
        }

        return shares;
    }
}
