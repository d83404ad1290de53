using System.Text.Json;
using FbpoGen.Modeling;

namespace FbpoGen.Tests.Solving;

/// <summary>What the run-time API refuses, and what presolve makes of what it accepts.</summary>
public class ModelTests
{
    private static readonly Block X = new("x", 4), Y = new("y", 4);

    [Fact]
    public void Bad_models_are_refused_by_name()
    {
        static void Refused(string text, Func<object> create) =>
            Assert.Contains(text, Assert.ThrowsAny<ArgumentException>(create).Message);
        Factor a = On(X, 1, 2, 3, 4), b = On(X, 4, 3, 2, 1);
        Refused("two factors on block 'x'", () => new Term(a, b));
        Refused("two factors on block 'x'", () => new Term(a, a, On(Y, 1, 1, 1, 1)));
        Refused("subset sum", () => new Problem([X], [new Term(-1, a, a)]));
        Refused("subset sum", () => new Problem([X], [new Term(a, a)], Sense.Minimize));
        Refused("'x' has 4 variables, but the factor has 2", () => On(X, 1, 2));
        Refused("'x', which is not one of", () => new Problem([Y], [new Term(a)]));
        Refused("Two blocks are named 'x'", () => new Problem([X, new Block("x", 1)], []));
        Refused("NaN", () => new Term(default(Rationals.Rational), a));
        Refused("NaN", () => Weights.From([1, double.NaN]));
        Refused("no index 4", () => new Block("z", 4) { Required = [4] });
        Refused(
            "two different groupings", () =>
                new Block("z", 3) { Limits = [CountLimit.Exactly(1, [0, 0, 1]), CountLimit.Exactly(1, [0, 1, 1])] });
        Refused("'z' has 2147483647 variables, which is over the limit", () => new Block("z", int.MaxValue));
        Refused("limit of 100 million indices", () => Table.FromSparse([2, int.MaxValue], []));
        Refused("from 0 to 1", () => new SolveOptions { RelativeGap = double.NaN });
    }

    [Fact]
    public void A_solution_its_progress_and_its_plan_can_be_logged_as_json_or_text()
    {
        var problem = new Problem([X, Y], [new Term(new Rationals.Rational(1, 2), On(X, 1, -2, 4, 0), On(Y, -1, 3, -1, -1))]);
        List<SolveProgress> reports = [];
        Solution solution = problem.Solve(new SolveOptions { Progress = new DirectProgress(reports.Add) });

        Assert.Equal([1], solution.Assignment.Selections["y"]);
        Assert.Contains("""{"Selections":{"x":[0,2],"y":[1]}}""", JsonSerializer.Serialize(solution));
        Assert.Contains("\"ExactValue\":\"15/2\"", JsonSerializer.Serialize(reports));
        Assert.Matches("Method.:.[A-Z].*Method.:null", JsonSerializer.Serialize(problem.Explain()));
        Assert.Matches(@"^\w+: about .* s on one core\s+\w \(\d at rank 1\), \w \(\d at rank 1\)$", problem.Explain().ToString());
    }

    [Fact]
    public void Limits_that_cannot_be_met_name_the_block_and_the_group()
    {
        var limit = new CountLimit { AtLeast = 2, Groups = [0, 0, 1], GroupNames = ["north", "south"] };
        InfeasibleException error =
            Assert.Throws<InfeasibleException>(() => new Problem([new Block("sites", 3) { Limits = [limit] }], []).Solve());
        Assert.Equal(("sites", "south"), (error.Block, error.Group));
        Assert.Contains("in group 'south', at least 2 are needed, but only 1 can be chosen", error.Message);
    }

    [Fact]
    public void Shared_and_dependent_factors_and_constants_cost_no_dimension()
    {
        Factor shifted = new(X, Weights.From(2, 4, 6, 10), 7);
        Term[] terms =
        [
            new(On(X, 1, 2, 3, 5), On(Y, 1, 0, 2, 7)), new(On(X, 1, 2, 3, 5), On(Y, 3, 1, 4, 1)),
            new(On(X, 0, 1, -1, 2), On(Y, 5, 9, 2, 6)), new(On(X, 1, 3, 2, 7), On(Y, 2, 7, 1, 8)), new(shifted, On(Y, 1, 1, 2, 3)),
        ];
        Assert.Equal(2, new Problem([X, Y], terms).Explain().Parts.Single().Single(block => block.Name == "x").Rank);
    }

    [Fact]
    public void Parallel_items_merge_and_unrelated_blocks_split()
    {
        Block z = new("z", 4);
        Term[] terms =
            [new(On(X, 1, -2, 0, 1), On(Y, 1, 2, 3, 4)), new(On(X, 2, -4, 0, 5), On(Y, 4, 1, 1, 3)), new(On(z, 1, 2, 3, 4))];
        SolvePlan plan = new Problem([X, Y, z], terms).Explain();
        Assert.Equal(
            ["x2 y4", "z1"],
            plan.Parts.Select(part => string.Join(' ', part.Select(block => $"{block.Name}{block.Size}").Order())).Order());
    }

    [Theory]
    [InlineData(new[] { 1000, 1000 }, 3, SolveMethod.Search)]
    [InlineData(new[] { 20, 200 }, 20, SolveMethod.Branch)]
    public void The_planner_searches_at_low_rank_and_branches_on_a_short_side(int[] sizes, int terms, SolveMethod method) =>
        Assert.Equal(method, Problems.Dense(sizes, terms).Explain().Method);

    private static Factor On(Block block, params int[] weights) => new(block, Weights.From(weights));

    [Theory]
    [InlineData(1UL, 3UL)]
    [InlineData(3UL, 1UL)]
    public void A_square_takes_the_better_of_a_block_s_two_copies(ulong original, ulong twin)
    {
        var sum = new Factor(new Block("x", 2), [1, 2]);
        var draft = new Presolve.Draft(new Problem([sum.Block], [new Term(sum, sum)]).Linked.Single(), Sense.Maximize);
        Assert.Equal([3UL], Assert.Single(draft.Restore([[original], [twin]])));
    }
}
