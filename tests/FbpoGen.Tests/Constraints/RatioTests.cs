using FbpoGen.Modeling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Constraints;

public class RatioTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Small_ratios_have_the_optimum_of_brute_force(double gap)
    {
        for (int seed = 0; seed < 195 * Problems.Scale; seed++)
        {
            var random = new RandomRules(seed);
            Problem problem = random.Divide(seed % 2 == 0 ? random.Small() : random.Plain());
            var every = new EverySelection(problem);
            var options = new SolveOptions { RelativeGap = gap, TakesShortcuts = seed % 4 < 2 };
            if (every.Ranking() is not [var optimum, ..])
            {
                Assert.NotEmpty(Assert.Throws<InfeasibleException>(() => problem.Solve(options)).Conflict);
                continue;
            }

            Solution solution = problem.Solve(options);
            every.AssertSound(solution);
            Assert.True(problem.IsNoWorse(solution.ExactBound, optimum) && solution.Gap <= gap, $"seed {seed}");
        }
    }

    // Talluri and van Ryzin (2004) show that some set of the dearest products is optimal.
    [Fact]
    public void A_logit_assortment_is_the_best_set_of_dearest_products()
    {
        var random = new Random(1);
        (int Price, int Appeal)[] products = [.. Enumerable.Range(0, 500).Select(_ => (random.Next(1, 10_000), random.Next(1, 100)))];
        var block = new Block("products", products.Length);
        var problem =
            new Problem([block], [new Term(new Factor(block, Weights.From(products.Select(next => next.Price * next.Appeal))))])
            {
                Denominator = [new Term(new Factor(block, Weights.From(products.Select(next => next.Appeal)), constant: 5000))],
            };
        Rational best = products.Select(cheapest => products.Where(next => next.Price >= cheapest.Price).ToArray())
            .Max(offered => new Rational(offered.Sum(next => next.Price * next.Appeal), 5000 + offered.Sum(next => next.Appeal)));
        Solution solution = problem.Solve();
        Assert.Equal((SolveStatus.Optimal, best), (solution.Status, solution.ExactValue));
    }

    [Fact]
    public void A_denominator_must_be_positive_only_where_a_selection_is_valid()
    {
        var x = new Block("x", 2);
        Term[] above = [new(new Factor(x, [3, 1]))], below = [new(new Factor(x, [2, 1]))];
        string message = Assert.ThrowsAny<ArgumentException>(() => new Problem([x], above) { Denominator = below }.Solve()).Message;
        Assert.StartsWith(
            "The denominator must be positive on every valid selection, but it is 0 when nothing is chosen.",
            message, StringComparison.Ordinal);
        Assert.Equal(
            1.5, new Problem([x], above) { Denominator = below, Constraints = [new("some", below, atLeast: 1)] }.Solve().Value);
        Assert.Throws<ArgumentException>(
            () => new Problem([x], above) { Denominator = [new Term(below[0].Factors[0], below[0].Factors[0])] });
    }
}
