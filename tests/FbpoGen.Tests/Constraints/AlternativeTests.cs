using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Constraints;

public class AlternativeTests
{
    // With few regions for each block, small blocks are divided as large ones are.
    [Theory]
    [InlineData(48)]
    [InlineData(1)]
    public void The_best_few_are_those_of_brute_force(int regionsPerBlock)
    {
        for (int seed = 0; seed < 130 * Problems.Scale; seed++)
        {
            Problem problem = Mixed(seed);
            string[] distinct = seed % 2 == 0 ? [] : [.. problem.Blocks.TakeLast(1 + seed % 4 / 2).Select(block => block.Name)];
            var every = new EverySelection(problem);
            if (every.Ranking(distinct) is not [_, ..] ranking)
                continue;
            var series = new SolveSeries(problem, chain: null, new SolveOptions { Threads = 1 }, StopSignal.Never);
            var partition = new Partition(problem, distinct is [] ? null : distinct) { MostRegionsPerBlock = regionsPerBlock };
            Alternatives<Solution> best = new TopSearch(series, partition).Run(6, start: null);

            Assert.True(ranking.Take(6).SequenceEqual(best.Select(next => next.ExactValue)), $"seed {seed}");
            Assert.Equal((SolveStatus.Optimal, StopReason.Completed), (best.Status, best.StopReason));
            Assert.All(best, every.AssertSound);
            Assert.Distinct(
                best.Select(next => string.Join(' ', every.MasksOf(next).TakeLast(distinct is [] ? int.MaxValue : distinct.Length))));
        }
    }

    [Fact]
    public void Under_a_gap_each_place_has_a_true_bound()
    {
        for (int seed = 0; seed < 100 * Problems.Scale; seed++)
        {
            Problem problem = Mixed(seed);
            if (new EverySelection(problem).Ranking() is not [_, ..] ranking)
                continue;
            Alternatives<Solution> best =
                problem.SolveTop(4, options: new SolveOptions { RelativeGap = 0.3, TakesShortcuts = seed % 2 == 0 });
            Assert.Equal(Math.Min(4, ranking.Length), best.Count);
            Assert.All(best, (next, place) =>
                Assert.True(problem.IsNoWorse(next.ExactBound, ranking[place]) && next.Gap <= 0.3, $"seed {seed}"));
        }
    }

    [Fact]
    public void Equal_items_do_not_hide_the_runners_up()
    {
        Block x = new("x", 200), y = new("y", 2);
        var problem = new Problem([x, y], [new Term(new Factor(x, Weights.From(Enumerable.Repeat(1, 200))), new Factor(y, [3, -1]))]);
        Assert.Equal([600, 597, 597, 597], problem.SolveTop(4).Select(next => next.Value));
        Assert.Equal([600, 400, 0, 0], problem.SolveTop(9, ["y"]).Select(next => next.Value));
    }

    [Fact]
    public void Bad_requests_are_refused()
    {
        Problem problem = Problems.Dense([3, 3], 2);
        Assert.Throws<ArgumentOutOfRangeException>(() => problem.SolveTop(0));
        Assert.Contains(
            "'x0', 'x1'", Assert.ThrowsAny<ArgumentException>(() => problem.SolveTop(2, ["z"])).Message, StringComparison.Ordinal);
        Assert.ThrowsAny<ArgumentException>(() => problem.SolveTop(2, []));
        Assert.Throws<ArgumentException>(() => problem.WhyNot(problem.Solve(), problem.Blocks[0], 3));
        Assert.Throws<ArgumentException>(() => problem.WhyNot(problem.Solve(), new Block("z", 1), 0));
    }

    [Fact]
    public void Why_not_gives_the_best_with_the_item_and_each_term_s_change()
    {
        for (int seed = 0; seed < 80 * Problems.Scale; seed++)
        {
            Problem problem = Mixed(seed);
            var every = new EverySelection(problem);
            if (!every.Valid().Any())
                continue;
            Solution best = problem.Solve();
            Rational[] with = [.. every.Valid().Where(masks => (masks[0] & 1) == 1).Select(every.Value)];
            if (with is [])
            {
                InfeasibleException error = Assert.Throws<InfeasibleException>(() => problem.WhyNot(best, problem.Blocks[0], 0));
                Assert.Contains(error.Conflict, rule => rule is { Kind: RuleKind.Required, Name: "0" });
                continue;
            }

            Counterfactual<Solution, IReadOnlyList<Rational>> other = problem.WhyNot(best, problem.Blocks[0], 0);
            Rational Share(Term term, Solution at) =>
                every.Sum([term], every.MasksOf(at)) / every.Sum(problem.Denominator ?? [new Term()], every.MasksOf(at));
            Assert.Equal((problem.Sense == Sense.Maximize ? with.Max() : with.Min()) - best.ExactValue, other.ExactDifference);
            Assert.Equal(problem.Terms.Select(term => Share(term, other.Alternative) - Share(term, best)), other.Terms);
        }
    }

    // A third have constraints, and a fifth are ratios.
    private static Problem Mixed(int seed)
    {
        var random = new RandomRules(seed);
        Problem problem = seed / 3 % 3 == 0 ? random.Small() : random.Plain();
        return seed / 5 % 5 == 0 ? random.Divide(problem) : problem;
    }
}
