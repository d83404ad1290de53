using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using FbpoGen.Tests.Bounds;
using Rationals;
using static FbpoGen.Tests.Methods.HighRankProblems;

namespace FbpoGen.Tests.Solving;

/// <summary>
/// What a solve gives when it ends without a proof. These end at a gap or call the steps directly, so no clock is involved.
/// </summary>
public class StoppedAnswerTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_last_climb_leaves_no_block_a_better_response(bool limits)
    {
        for (int seed = 0; seed < 130; seed++)
        {
            Problem problem = new RandomProblems(seed) { Limits = limits }.Small();
            if (BruteForce.Optimum(problem) is null)
                continue;
            var formulation = new ProblemFormulation(problem, start: null, chain: null);
            formulation.Improve(parts: null, width: null, Exactly.Never);
            AssertNoBetterResponse(problem, formulation.ToAssignment());
        }
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Search)]
    [InlineData(SolveMethod.Branch)]
    [InlineData(SolveMethod.Relax)]
    [InlineData(SolveMethod.Pick)]
    public void So_does_a_solve_that_ends_at_a_gap(SolveMethod method)
    {
        for (int seed = 0; seed < 52; seed++)
        {
            Problem problem = new RandomProblems(seed).Small();
            AssertNoBetterResponse(problem, problem.Solve(new SolveOptions { Method = method, RelativeGap = 1 }).Assignment);
        }
    }

    [Fact]
    public void The_last_climb_gets_away_from_the_empty_selection()
    {
        Problem problem = Falling([200, 200, 200], rank: 10);
        var formulation = new ProblemFormulation(problem, start: null, chain: null);
        formulation.Improve(parts: null, width: null, Exactly.Never);
        Assert.True(2 * problem.Evaluate(formulation.ToAssignment()) > problem.Solve().ExactValue);
    }

    /// <summary>None of these methods could close such a gap by itself in any time.</summary>
    [Theory]
    [InlineData(SolveMethod.Search, 0, null, 0.4)]
    [InlineData(SolveMethod.Branch, 1, null, 0.05)]
    [InlineData(SolveMethod.Branch, 1, 10, 0.2)]
    public void Any_method_has_the_bounds_of_the_roots(SolveMethod method, double power, int? atMost, double gap)
    {
        Solution solution =
            Falling([300, 300], rank: 16, power, atMost).Solve(new SolveOptions { Method = method, RelativeGap = gap });
        Assert.Equal((method, 0), (solution.Statistics.Method, solution.Statistics.Nodes));
        Assert.InRange(solution.Gap, 0, gap);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Every_bound_holds_on_every_step(bool limits, bool squares)
    {
        for (int seed = 0; seed < 104 * Problems.Scale; seed++)
        {
            Problem problem = new RandomProblems(seed) { Limits = limits, Squares = squares }.Small();
            if (BruteForce.Optimum(problem) is not { } optimum)
                continue;
            (Rational constant, IReadOnlyList<IPart> parts) =
                new ProblemFormulation(problem, start: null, chain: null).Split(isFirstEdition: false, Exactly.Never);
            Rational bound = constant + Exact.Sum(parts, part => part.Unit * LeastBound(part));
            Assert.True(bound >= (problem.Sense == Sense.Maximize ? optimum : -optimum), $"Seed {seed}");
        }
    }

    [Fact]
    public void Term_ranges_heed_the_limits()
    {
        Block[] blocks = [.. "xy".Select(name => new Block($"{name}", 4) { Limits = [CountLimit.Exactly(2)] })];
        var problem =
            new Problem(blocks, [new Term(new Factor(blocks[0], [5, 1, 7, 2]), new Factor(blocks[1], [3, 9, 4, 8]))], Sense.Minimize);
        Assert.Equal(-(1 + 2) * (3 + 4), Problems.PartsOf(problem)[0].IntervalBound());
    }

    [Fact]
    public void A_method_that_passes_its_estimate_takes_turns_with_the_next_best()
    {
        // The estimate knows nothing of costs that span many orders of magnitude, which take Search far more cones.
        Problem problem = Stalls.TieTests.Skewed(size: 500, rank: 4, places: 5);

        Solution solution = problem.Solve();

        Assert.Equal((SolveMethod.Search, SolveMethod.Pick), (problem.Explain().Method, solution.Statistics.Method));
        Assert.Equal(problem.Solve(new SolveOptions { Method = SolveMethod.Search }).ExactValue, solution.ExactValue);
    }

    [Fact]
    public void Large_penalties_leave_Search_as_quick_as_its_estimate()
    {
        var random = new Random(1);
        Block customers = new("customers", 2000), offers = new("offers", 30) { Limits = [new CountLimit { AtMost = 6 }] };
        Factor On(Block block, Func<int, int> weight) => new(block, Weights.From(Enumerable.Range(0, block.Size).Select(weight)));
        var problem = new Problem([customers, offers], [
            new Term(On(customers, _ => random.Next(1, 200)), On(offers, k => k < 2 ? 90 : random.Next(10, 60))),
            new Term(-1, On(customers, _ => 10 * random.Next(50, 300)), On(offers, _ => 1)),
            new Term(-1, On(offers, _ => 1000 * random.Next(1, 1000))),
            .. Enumerable.Range(0, 2).Select(ban =>
                new Term(-1_000_000_000, On(customers, k => k % 40 == ban ? 1 : 0), On(offers, k => k == ban ? 1 : 0))),
        ]);

        Solution solution = problem.Solve();

        Assert.Equal(SolveMethod.Search, solution.Statistics.Method);
        Assert.InRange(solution.Statistics.Nodes, 1, 20_000);
        Assert.Equal(problem.Solve(new SolveOptions { Method = SolveMethod.Branch }).ExactValue, solution.ExactValue);
    }

    [Fact]
    public void Tasks_go_highest_bound_first_until_the_cap_and_then_newest_first()
    {
        static Subtask Task(double bound) => new(new long[Frontier.MostWords / 4], 1) { Bound = bound };
        var frontier = new Frontier();
        foreach (double bound in new double[] { 2, 9, 4, 1, 3 })
            frontier.Push([Task(bound)]);
        Assert.Equal([3, 1, 9, 4, 2], frontier.InOrder.Select(task => task.Bound!.Value));
        Assert.Equal([3, 1, 9, 4, 2], Enumerable.Range(0, 5).Select(_ => frontier.Pop().Bound!.Value));
    }

    private static BigInteger LeastBound(IPart part)
    {
        BigInteger least = part.IntervalBound(Exactly.Never);
        foreach (FbpoGen.Bounds.IBound bound in part.Bounds(running: null, width: null))
            bound.Prove(part.Held, Exactly.Never, (_, proved) => least = BigInteger.Min(least, proved));
        return least;
    }

    // Brute force on the problem with all blocks but one held by required and forbidden items.
    private static void AssertNoBetterResponse(Problem problem, Assignment answer)
    {
        Assert.Null(problem.FindViolation(answer));
        foreach (Block free in problem.Blocks)
        {
            Dictionary<Block, Block> held = problem.Blocks.ToDictionary(block => block, block => block == free
                ? block
                : new Block(block.Name, block.Size, block.Domain)
                {
                    Required = answer.Chosen(block),
                    Forbidden = [.. Enumerable.Range(0, block.Size).Except(answer.Chosen(block))],
                });
            IEnumerable<Term> terms = problem.Terms.Select(term =>
                new Term(term.Coefficient, [.. term.Factors.Select(
                    factor => new Factor(held[factor.Block], factor.Weights, factor.Constant))]));
            Assert.Equal(BruteForce.Optimum(new Problem(held.Values, terms, problem.Sense)), problem.Evaluate(answer));
        }
    }
}
