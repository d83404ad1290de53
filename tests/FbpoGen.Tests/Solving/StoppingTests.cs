using System.Numerics;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Bounds;
using Rationals;

namespace FbpoGen.Tests.Solving;

/// <summary>
/// Time limits, cancellation, gaps and progress: whenever a solve stops, its selection is valid and its bound is true.
/// </summary>
public class StoppingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_solve_that_is_cancelled_at_once_has_a_valid_selection_and_a_true_bound(bool squares)
    {
        for (int seed = 0; seed < 52; seed++)
        {
            Problem problem = new RandomProblems(seed) { Limits = true, Squares = squares }.Small();
            if (BruteForce.Optimum(problem) is not { } optimum)
                continue;
            Solution solution = problem.Solve(null, new CancellationToken(canceled: true));
            AssertBrackets(problem, solution, optimum);
            Assert.Equal(solution.Status == SolveStatus.Optimal ? StopReason.Completed : StopReason.Cancelled, solution.StopReason);
        }
    }

    [Theory]
    [InlineData(SolveMethod.Search, new[] { 60, 60 }, 5)]
    [InlineData(SolveMethod.Search, new[] { 40, 40, 40 }, 4)]
    [InlineData(SolveMethod.Enumerate, new[] { 60, 60 }, 4)]
    [InlineData(SolveMethod.Branch, new[] { 24, 60 }, 5)]
    [InlineData(SolveMethod.Relax, new[] { 60, 60 }, 5)]
    [InlineData(SolveMethod.Relax, new[] { 30, 30, 30 }, 3)]
    [InlineData(SolveMethod.Pick, new[] { 18, 60 }, 5)]
    public void The_bound_is_true_wherever_the_time_limit_falls(SolveMethod method, int[] sizes, int terms)
    {
        Problem problem = Problems.Dense(sizes, terms);
        Rational optimum = problem.Solve().ExactValue;
        foreach (double milliseconds in new[] { 0, 0.5, 1, 2, 4, 8, 16 })
        {
            Solution solution =
                problem.Solve(new SolveOptions { Method = method, TimeLimit = TimeSpan.FromMilliseconds(milliseconds) });
            AssertBrackets(problem, solution, optimum);
            Assert.Equal(solution.Status == SolveStatus.Optimal ? StopReason.Completed : StopReason.TimeLimit, solution.StopReason);
        }
    }

    [Fact]
    public void Open_tasks_cover_the_optimum_until_it_is_found()
    {
        IntegerProblem part = Problems.PartsOf(Problems.Dense([50, 50], 4))[0];
        ChainPlan plan = Problems.Plan(part, SolveMethod.Search);
        var engine = new ChainEngine(plan, VectorWidths.Widest, Exactly.Never);
        Stage start = engine.Begin(new Candidate(part.Evaluate([[0], [0]]), [[0], [0]]));
        BigInteger optimum = new TaskRunner(engine, 1, Exactly.Never, null).Run(start, Goal.Optimum, isBrief: true).Incumbent.Value;

        // The smallest budget makes a task of every cone.
        var queue = new TaskQueue(start, Goal.Optimum);
        ITaskWorker worker = engine.CreateWorker(Exactly.Never);
        for (int done = 0; queue.Claim() is { } ticket; done++)
        {
            Stage stage = queue.Snapshot();
            if (done < 8 || done % 200 == 0)
            {
                BigInteger bound = engine.Bound(stage, stage.Incumbent, part.IntervalBound(), TimeSpan.FromMilliseconds(20));
                Assert.True(BigInteger.Max(stage.Incumbent.Value, bound) >= optimum);
            }

            queue.Complete(ticket, worker.Run(ticket.Order with { Budget = 0 }));
        }

        Assert.Equal(optimum, queue.Snapshot().Incumbent.Value);
    }

    [Theory]
    [InlineData(SolveMethod.Search)]
    [InlineData(SolveMethod.Enumerate)]
    [InlineData(SolveMethod.Branch)]
    [InlineData(SolveMethod.Relax)]
    [InlineData(SolveMethod.Pick)]
    public void A_gap_is_kept(SolveMethod method)
    {
        for (int seed = 0; seed < 52; seed++)
        {
            Problem problem = new RandomProblems(seed).Small();
            double gap = (1 + seed % 4) / 4.0;
            Solution solution = problem.Solve(new SolveOptions { Method = method, RelativeGap = gap });
            AssertBrackets(problem, solution, BruteForce.Optimum(problem)!.Value);
            Assert.InRange(solution.Gap, 0, gap);
            Assert.Equal(solution.Status == SolveStatus.Optimal ? StopReason.Completed : StopReason.GapReached, solution.StopReason);
        }
    }

    [Fact]
    public void A_gap_ends_Branch_long_before_its_last_stage()
    {
        // Ninety variables a side are far beyond a proof, but the large diagonal all but settles the value.
        Block x = new("x", 90, Domain.Spin), y = new("y", 90, Domain.Spin);
        var random = new Random(1);
        Weights entries = Weights.From(Enumerable.Range(0, 90 * 90).Select(p => p % 91 == 0 ? 1000 : random.Next(-9, 10)));
        var problem = new Problem([x, y], Table.FromDense([90, 90], entries).ToTerms(x, y));
        Solution solution = problem.Solve(new SolveOptions { RelativeGap = 0.5, Method = SolveMethod.Branch });
        Assert.Equal(StopReason.GapReached, solution.StopReason);
        Assert.InRange(solution.Gap, 0, 0.5);
    }

    [Fact]
    public void A_problem_that_no_method_can_hold_gets_a_guess_and_no_search()
    {
        Problem problem = Problems.Dense([600, 600, 600], 50);
        Solution solution = problem.Solve();

        Assert.StartsWith("A proof is out of reach, so none is tried.", solution.Statistics.Warning, StringComparison.Ordinal);
        Assert.Equal((SolveStatus.Feasible, StopReason.Completed), (solution.Status, solution.StopReason));
        Assert.Equal((0, problem.Evaluate(solution.Assignment)), (solution.Statistics.Nodes, solution.ExactValue));
    }

    [Theory]
    [InlineData(SolveMethod.Search)]
    [InlineData(SolveMethod.Enumerate)]
    public void A_forced_method_gives_way_to_Branch_at_a_rank_that_it_cannot_hold(SolveMethod method) =>
        Assert.Equal(SolveMethod.Branch, Problems.Dense([120, 120], 120).Explain(new SolveOptions { Method = method }).Method);

    [Fact]
    public void A_problem_out_of_reach_says_so_once_it_has_tried_and_still_answers()
    {
        Problem problem = Problems.Dense([500, 500, 500], 30);
        using var cancellation = new CancellationTokenSource();
        List<SolveProgress> reports = [];
        var progress = new DirectProgress(report =>
        {
            reports.Add(report);
            if (report.Warning is not null)
                cancellation.Cancel();
        });

        Solution solution = problem.Solve(new SolveOptions { Progress = progress }, cancellation.Token);

        Assert.Null(reports[0].Warning);
        Assert.Contains("500 variables at rank 30", solution.Statistics.Warning);
        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (solution.Status, solution.StopReason));
        Assert.Equal(solution.ExactValue, reports[^1].ExactValue);
        Assert.All(
            reports, report =>
                Assert.True(
                    problem.IsNoWorse(report.ExactBound, solution.ExactValue)
                    && problem.IsNoWorse(solution.ExactValue, report.ExactValue)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_exception_in_a_progress_handler_reaches_the_caller(int report)
    {
        var thrown = new FormatException();
        int count = 0;
        var options = new SolveOptions { Progress = new DirectProgress(_ => count = count + 1 == report ? throw thrown : count + 1) };
        Assert.Same(thrown, Assert.Throws<FormatException>(() => Problems.Dense([200, 200], 12).Solve(options)));
    }

    [Fact]
    public void A_start_is_never_made_worse_even_by_a_solve_that_is_cancelled_at_once()
    {
        for (int seed = 0; seed < 26; seed++)
        {
            Problem problem = new RandomProblems(seed) { Squares = seed % 2 == 0 }.Small();
            Solution best = problem.Solve();
            Assert.Equal(best.ExactValue, problem.SolveFrom(best.Assignment, null, new CancellationToken(canceled: true)).ExactValue);
            Assert.Equal(best.ExactValue, problem.SolveFrom(best.Assignment, new SolveOptions { RelativeGap = 1 }).ExactValue);
        }
    }

    private static void AssertBrackets(Problem problem, Solution solution, Rational optimum)
    {
        Assert.Null(problem.FindViolation(solution.Assignment));
        Assert.Equal(problem.Evaluate(solution.Assignment), solution.ExactValue);
        Assert.True(problem.IsNoWorse(optimum, solution.ExactValue) && problem.IsNoWorse(solution.ExactBound, optimum));
    }
}
