using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Constraints;

public class ConstraintTests
{
    [Fact]
    public void Small_problems_have_the_optimum_of_brute_force()
    {
        VectorWidth[] widths = Enum.GetValues<VectorWidth>();
        int infeasible = 0;
        for (int seed = 0; seed < 390 * Problems.Scale; seed++)
        {
            Problem problem = new RandomRules(seed).Small();
            var every = new EverySelection(problem);
            Rational[] ranking = every.Ranking();
            infeasible += ranking is [] ? 1 : 0;
            foreach (SolveMethod method in (SolveMethod[])[SolveMethod.Linearize, SolveMethod.Relax])
            {
                var options = new SolveOptions
                {
                    Method = method,
                    Threads = 1 + seed % 2,
                    Width = widths[seed % widths.Length],
                    TakesShortcuts = seed % 7 < 2,
                };
                if (ranking is [])
                {
                    Assert.Throws<InfeasibleException>(() => problem.Solve(options));
                    continue;
                }

                Solution solution = problem.Solve(options);
                Assert.True((SolveStatus.Optimal, ranking[0]) == (solution.Status, solution.ExactValue), $"seed {seed}, {method}");
                every.AssertSound(solution);
            }
        }

        Assert.InRange(infeasible, 20, 150 * Problems.Scale);
    }

    /// <summary>On these, products of three or four factors miss their planes however narrow the ranges get.</summary>
    [Theory]
    [InlineData(733)]
    [InlineData(1229)]
    [InlineData(1598)]
    [InlineData(1700)]
    public void A_few_items_take_few_nodes(int seed)
    {
        var options = new SolveOptions { Method = SolveMethod.Linearize, Threads = 1, TimeLimit = TimeSpan.FromMinutes(1) };
        Solution solution = new RandomRules(seed).Small().Solve(options);
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(solution.Statistics.Nodes, 0, 5000);
    }

    [Theory]
    [InlineData(new[] { 14, 15 }, 3)]
    [InlineData(new[] { 24, 26 }, 2)]
    [InlineData(new[] { 7, 7, 7 }, 2)]
    public void Relax_agrees_with_Linearize(int[] sizes, int terms)
    {
        for (int seed = 0; seed < 8 * Problems.Scale; seed++)
        {
            Problem problem =
                new RandomRules(seed).Constrain(Problems.Dense(sizes, terms, DataKind.Generic, seed), mayBeEquation: false);
            Rational? Optimum(SolveMethod method)
            {
                Solution? solution = null;
                Exception? error = Record.Exception(() => solution = problem.Solve(new SolveOptions { Method = method }));
                Assert.True(error is null or InfeasibleException);
                Assert.NotEqual(SolveStatus.Feasible, solution?.Status);
                return solution?.ExactValue;
            }

            Assert.Equal(Optimum(SolveMethod.Linearize), Optimum(SolveMethod.Relax));
        }
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    public void A_gap_leaves_a_valid_selection_and_a_true_bound(double gap)
    {
        for (int seed = 0; seed < 100 * Problems.Scale; seed++)
        {
            Problem problem = new RandomRules(seed).Small();
            var every = new EverySelection(problem);
            if (every.Ranking() is not [var optimum, ..])
                continue;
            Solution solution = problem.Solve(new SolveOptions { RelativeGap = gap, TakesShortcuts = seed % 2 == 0 });
            every.AssertSound(solution);
            Assert.True(problem.IsNoWorse(solution.ExactBound, optimum) && solution.Gap <= gap, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(1000, 1000)]
    [InlineData(4, 3)]
    public void A_knapsack_has_the_optimum_of_dynamic_programming(int values, int costs)
    {
        var random = new Random(values);
        var items = new Block("items", 300);
        int[] value = [.. Enumerable.Range(0, 300).Select(_ => random.Next(values) + 1)];
        int[] cost = [.. Enumerable.Range(0, 300).Select(_ => 2 * random.Next(costs) + 5)];
        long[] best = new long[cost.Sum() / 3 + 1];
        for (int k = 0; k < 300; k++)
        {
            for (int room = best.Length - 1; room >= cost[k]; room--)
                best[room] = Math.Max(best[room], best[room - cost[k]] + value[k]);
        }

        var problem =
            new Problem([items], [Sum(items, value)]) { Constraints = [new("budget", [Sum(items, cost)], atMost: best.Length - 1)] };
        Solution solution = problem.Solve();
        Assert.Equal((SolveStatus.Optimal, (Rational)best[^1]), (solution.Status, solution.ExactValue));
    }

    [Fact]
    public void A_second_grouping_solves_the_assignment_problem()
    {
        const int Size = 12;
        var random = new Random(1);
        int[] all = [.. Enumerable.Range(0, Size * Size)], value = Array.ConvertAll(all, _ => random.Next(100));
        var pairs = new Block("pairs", all.Length) { Limits = [CountLimit.Exactly(1, Array.ConvertAll(all, k => k / Size))] };
        int[] best = new int[1 << Size];
        for (int taken = 1; taken < best.Length; taken++)
        {
            int row = int.PopCount(taken) - 1;
            best[taken] = all[..Size].Where(column => (taken >> column & 1) == 1)
                .Max(column => best[taken ^ (1 << column)] + value[row * Size + column]);
        }

        Constraint Column(int column) =>
            new($"column {column}", [Sum(pairs, Array.ConvertAll(all, k => k % Size == column ? 1 : 0))], 1, 1);
        Solution solution = new Problem([pairs], [Sum(pairs, value)]) { Constraints = [.. all[..Size].Select(Column)] }.Solve();
        Assert.Equal((SolveStatus.Optimal, (Rational)best[^1]), (solution.Status, solution.ExactValue));
    }

    [Fact]
    public void Doubles_are_compared_at_their_exact_values()
    {
        // Ten times the double 0.1 is a little over 1, and the sixty equal items must not be tried one by one.
        var items = new Block("items", 60);
        Factor Each(Func<int, double> weight) => new(items, Weights.From(Enumerable.Range(0, 60).Select(weight)));
        Constraint budget = new("budget", [new Term(Each(k => k < 59 ? 0.1 : 0.7))], atMost: 1);
        Solution solution = new Problem([items], [new Term(Each(k => k < 59 ? 0.3 : 0.01))]) { Constraints = [budget] }.Solve();
        Assert.Equal((SolveStatus.Optimal, 9), (solution.Status, solution.Assignment.Chosen(items).Count));
    }

    [Fact]
    public void Counts_become_limits_and_what_always_holds_is_dropped()
    {
        Problem plain = Problems.Dense([40, 40], 2);
        Block block = plain.Blocks[1];
        Constraint Count(string name, Func<int, bool> isCounted, int most) =>
            new(name, [Sum(block, [.. Enumerable.Range(0, 40).Select(k => isCounted(k) ? 3 : 0)])], atMost: most);
        Constraint slack = new("slack", [Sum(plain.Blocks[0], [.. Enumerable.Range(0, 40)])], atMost: 780);
        Constraint[] counts = [Count("low", k => k < 10, 7), Count("high", k => k >= 30, 4), Count("all", _ => true, 20), slack];
        var problem = new Problem(plain.Blocks, plain.Terms, plain.Sense) { Constraints = counts };
        var crossed =
            new Problem(plain.Blocks, plain.Terms, plain.Sense) { Constraints = [.. counts, Count("odd", k => k % 2 == 1, 4)] };
        Assert.Equal((0, 1), (problem.Explain().ConstraintCount, crossed.Explain().ConstraintCount));
        Assert.Equal(SolveMethod.Search, problem.Solve(new SolveOptions { Method = SolveMethod.Search }).Statistics.Method);
    }

    [Fact]
    public void A_conflict_cannot_hold_but_does_without_any_one_of_its_rules()
    {
        int conflicts = 0;
        for (int seed = 0; seed < 300 * Problems.Scale; seed++)
        {
            Problem problem = new RandomRules(seed).Small();
            if (Record.Exception(() => problem.Solve()) is not InfeasibleException error)
                continue;
            conflicts++;
            Assert.Empty(new EverySelection(Keeping(problem, error.Conflict)).Valid());
            Assert.All(error.Conflict, rule =>
                Assert.NotEmpty(new EverySelection(Keeping(problem, [.. error.Conflict.Except([rule])])).Valid()));
        }

        Assert.True(conflicts > 15);
    }

    [Fact]
    public void A_conflict_is_told_in_the_user_s_names()
    {
        var offers =
            new Block("offers", 3) { Labels = ["tent", "stove", "map"], Required = [0, 2], Limits = [new CountLimit { AtLeast = 3 }] };
        Constraint[] constraints =
            [new("reach", [Sum(offers, [1, 2, 3])], atLeast: 2), new("budget", [Sum(offers, [5, 1, 2])], atMost: 4)];
        InfeasibleException error =
            Assert.Throws<InfeasibleException>(() => new Problem([offers], []) { Constraints = constraints }.Solve());
        Assert.Equal(
            "No selection meets all of these together: constraint 'budget'; the requirement of 'tent' in 'offers'.", error.Message);
        Assert.Equal(
            [(RuleKind.Constraint, null, "budget"), (RuleKind.Required, "offers", "tent")],
            error.Conflict.Select(rule => (rule.Kind, rule.Block, rule.Name)));
    }

    [Fact]
    public void Bad_constraints_are_refused()
    {
        Block own = new("x", 1), other = new("y", 1);
        Assert.Throws<ArgumentException>(() => new Constraint("open", [Sum(own, [1])]));
        Assert.Throws<ArgumentException>(() => new Constraint("nan", [Sum(own, [1])], atMost: default(Rational)));
        Assert.Throws<ArgumentException>(() => new Problem([own], []) { Constraints = [new("stray", [Sum(other, [1])], atMost: 0)] });
    }

    [Fact]
    public void A_problem_keeps_its_constraints_when_it_is_multiplied_out_and_factorized_again()
    {
        for (int seed = 0; seed < 60 * Problems.Scale; seed++)
        {
            Problem problem = new RandomRules(seed).Small();
            var polynomial = Polynomial.Expand(problem);
            if (new EverySelection(problem).Ranking() is not [var optimum, ..] ranking)
            {
                Assert.NotEmpty(Assert.Throws<InfeasibleException>(() => polynomial.Solve()).Conflict);
                continue;
            }

            Assert.Equal((optimum, optimum), (polynomial.Solve().ExactValue, polynomial.ToProblem().Solve().ExactValue));
            Assert.Equal(ranking.Take(2), polynomial.SolveTop(2).Select(next => next.ExactValue));
        }
    }

    private static Term Sum(Block block, int[] weights) => new(new Factor(block, Weights.From(weights)));

    // A block has at most one overall limit and one per group here.
    private static Problem Keeping(Problem problem, IReadOnlyList<ConflictingRule> rules)
    {
        IEnumerable<string> Named(RuleKind kind, string? block) =>
            rules.Where(rule => rule.Kind == kind && rule.Block == block).Select(rule => rule.Name);
        Block Narrow(Block block) => block.With(
            [.. block.Limits.Where(limit => Named(RuleKind.Limit, block.Name)
                .Any(text => text.EndsWith("group", StringComparison.Ordinal) == (limit.Groups is not null)))],
            [.. Named(RuleKind.Required, block.Name).Select(int.Parse)],
            [.. Named(RuleKind.Forbidden, block.Name).Select(int.Parse)]);
        IEnumerable<Constraint> constraints = problem.Constraints.Where(next => Named(RuleKind.Constraint, null).Contains(next.Name));
        return (Problem)((IModel)problem).WithRulesOnly([.. problem.Blocks.Select(Narrow)], constraints);
    }
}
