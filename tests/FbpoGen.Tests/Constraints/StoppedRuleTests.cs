using FbpoGen.Modeling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Constraints;

/// <summary>Constraints, ratios and alternatives under time limits, progress reports and checkpoints.</summary>
public sealed class StoppedRuleTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fbpo-test-").FullName;

    private SolveOptions Saving => new() { CheckpointPath = Path.Combine(_folder, "state") };

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void A_solve_that_is_stopped_at_once_has_a_valid_selection_and_a_bound_or_says_that_it_has_none()
    {
        int answered = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new RandomRules(seed);
            Problem problem = seed % 3 == 1 ? random.Divide(random.Small()) : random.Small();
            var every = new EverySelection(problem);
            if (every.Ranking() is not [_, ..] ranking)
                continue;
            try
            {
                Alternatives<Solution> best = problem.SolveTop(1 + seed % 2, options: new SolveOptions { TimeLimit = TimeSpan.Zero });
                every.AssertSound(Assert.Single(best));
                Assert.True(problem.IsNoWorse(best[0].ExactBound, ranking[0]));
                Assert.True(
                    seed % 2 == 0 || ranking is [_] || (best.Status, best.StopReason) == (SolveStatus.Feasible, StopReason.TimeLimit));
                answered++;
            }
            catch (NoSolutionFoundException error)
            {
                Assert.Equal(StopReason.TimeLimit, error.StopReason);
            }
        }

        Assert.True(answered > 40);
    }

    [Fact]
    public void A_solve_that_finds_nothing_says_so_and_keeps_a_valid_start()
    {
        // Only a hidden subset is likely to have this sum.
        var random = new Random(1);
        var block = new Block("x", 60);
        var sum = new Term(new Factor(block, Weights.From(Enumerable.Range(0, 60).Select(_ => random.NextInt64(1L << 58)))));
        var hidden = new Assignment((block, Enumerable.Range(0, 60).Where(_ => random.Next(2) == 0)));
        var problem = new Problem([block], [sum]) { Constraints = [new("sum", [sum], sum.Evaluate(hidden), sum.Evaluate(hidden))] };
        List<SolveProgress> reports = [];
        SolveOptions options = Saving with { TimeLimit = TimeSpan.FromMilliseconds(100), Progress = new DirectProgress(reports.Add) };

        Assert.Equal(StopReason.TimeLimit, Assert.Throws<NoSolutionFoundException>(() => problem.Solve(options)).StopReason);
        Assert.Equal(
            StopReason.Cancelled,
            Assert.Throws<NoSolutionFoundException>(() => problem.Solve(options, new CancellationToken(true))).StopReason);
        Assert.Empty(reports);
        Assert.Equal(sum.Evaluate(hidden), problem.SolveFrom(hidden, options).ExactValue);
    }

    [Theory]
    [InlineData(SolveMethod.Linearize, false, 1)]
    [InlineData(SolveMethod.Relax, false, 1)]
    [InlineData(SolveMethod.Auto, true, 1)]
    [InlineData(SolveMethod.Auto, false, 3)]
    public void A_solve_that_is_stopped_again_and_again_ends_as_one_that_is_not(SolveMethod method, bool isRatio, int count)
    {
        Problem problem = Budgeted(isRatio);
        IReadOnlyList<Solution> Solve(SolveOptions options) =>
            count == 1 ? [problem.Solve(options)] : problem.SolveTop(count, options: options);
        Rational[] expected = [.. Solve(new SolveOptions { Method = method }).Select(next => next.ExactValue)];
        void Check(Rational value, Rational bound, Rational truth) => Assert.True(value <= truth && truth <= bound);
        SolveOptions options = Saving with
        {
            Method = method,
            TimeLimit = TimeSpan.FromMilliseconds(2),
            Progress = new DirectProgress(report =>
            {
                Check(report.ExactValue, report.ExactBound, expected[0]);
                Assert.Null(problem.FindViolation(report.BestAssignment()!));
            }),
        };
        IReadOnlyList<Solution> resumed;
        do
        {
            resumed = Solve(options = options with { TimeLimit = options.TimeLimit * 1.5 });
            Assert.All(resumed, (next, place) => Check(next.ExactValue, next.ExactBound, expected[place]));
        }
        while (resumed.Count < count || resumed.Any(next => next.Status != SolveStatus.Optimal));

        Solve(options with { TimeLimit = null });
        IReadOnlyList<Solution> again = Solve(options with { TimeLimit = null });
        Assert.Equal(expected, again.Select(next => next.ExactValue));
        Assert.Equal(0, again[0].Statistics.Nodes);
    }

    [Fact]
    public void A_checkpoint_belongs_to_its_constraints_and_its_kind_of_solve()
    {
        Problem problem = Budgeted(isRatio: false);
        void AssertRefused(string cause, Action solve) =>
            Assert.Contains(cause, Assert.Throws<CheckpointException>(solve).Message, StringComparison.Ordinal);
        problem.Solve(Saving);
        Constraint wider = new("budget", problem.Constraints[0].Terms, atMost: problem.Constraints[0].AtMost + 1);
        AssertRefused("another problem", () =>
            new Problem(problem.Blocks, problem.Terms) { Constraints = [wider, problem.Constraints[1]] }.Solve(Saving));
        AssertRefused("another problem", () => Budgeted(isRatio: true).Solve(Saving));
        AssertRefused("without alternatives", () => problem.SolveTop(2, options: Saving));
    }

    [Fact]
    public void The_selection_is_the_same_on_any_number_of_threads()
    {
        Problem problem = Budgeted(isRatio: false);
        foreach (SolveMethod method in (SolveMethod[])[SolveMethod.Linearize, SolveMethod.Relax])
        {
            Solution[] solutions =
                [.. ((int[])[1, 3]).Select(threads => problem.Solve(new SolveOptions { Method = method, Threads = threads }))];
            Assert.Equal(solutions[0].Assignment.Selections, solutions[1].Assignment.Selections);
            Assert.Equal(solutions[0].Statistics.Nodes, solutions[1].Statistics.Nodes);
        }
    }

    private static Problem Budgeted(bool isRatio)
    {
        var random = new Random(1);
        Block[] blocks = [new("x", 60), new("y", 60)];
        Factor On(Block block, int least) => new(block, Weights.From(Enumerable.Range(0, 60).Select(_ => random.Next(least, 100))));
        return new Problem(blocks, Enumerable.Range(0, 3).Select(_ => new Term(On(blocks[0], -100), On(blocks[1], -100))))
        {
            Constraints = Array.ConvertAll(blocks, block => new Constraint("budget", [new Term(On(block, 1))], atMost: 500)),
            Denominator = isRatio ? [new Term(On(blocks[0], 1)), new Term(400)] : null,
        };
    }
}
