using System.Numerics;
using System.Text.Json;
using Marketing;
using Rationals;

namespace FbpoGen.Generator.Tests;

/// <summary>The generated members, called as a user calls them.</summary>
public partial class SolutionTests
{
    private static readonly Offer Tent =
        new("tent", "A", 30, 5), Stove = new("stove", "A", 20, 1), Map = new("map", "B", 10, 1), Dud = new("dud", "C", 1, 50);
    private static readonly Campaign Shop =
        new() { Customers = [new(1, 0.5m, 1), new(2, 0.01m, 1)], Offers = [Tent, Stove, Map, Dud] };

    [Fact]
    public async Task A_solution_has_the_items_the_value_and_each_terms_share()
    {
        Campaign.Solution best = await Shop.SolveAsync();

        Assert.Equal([Tent, Map], best.Offers);
        Assert.Equal([0, 2], best.Offers.Indices);
        Assert.Equal((12m, 12m, 20m, -8m), (best.Value, best.Bound, best.Terms.Revenue, best.Terms.Cost));
        Assert.Equal(
            (SolveStatus.Optimal, StopReason.Completed, 0.0, "Optimal: 12"),
            (best.Status, best.StopReason, best.Gap, best.ToString()));
    }

    [Fact]
    public void Items_can_be_required_and_forbidden_without_changing_the_problem()
    {
        Campaign.SolveRequest withDud = Shop.Require(offers: [Dud]);

        Assert.Equal([Stove, Map, Dud], withDud.Forbid(offers: [Tent]).Solve().Offers);
        Assert.Equal([Tent, Map, Dud], withDud.Solve().Offers);
        Assert.Equal([3], withDud.ToProblem().Blocks[1].Required);
        Assert.Equal([Tent, Map], Shop.StartFrom(null).Solve().Offers);
        Assert.Contains(
            "'Offers' has no such item",
            Assert.Throws<ArgumentException>(() => Shop.Forbid(offers: [Dud with { Name = "?" }]).Solve()).Message);
    }

    [Fact]
    public void Limits_that_cannot_be_met_name_the_block_and_the_group()
    {
        InfeasibleException error = Assert.Throws<InfeasibleException>(() => Shop.Require(offers: [Tent, Stove]).Solve());
        Assert.Equal(("Offers", "A"), (error.Block, error.Group));
    }

    [Fact]
    public async Task A_cancelled_solve_is_no_worse_than_its_start_even_when_the_items_have_moved()
    {
        Campaign campaign = SyntheticData.Campaign(customers: 300);
        Campaign.Solution earlier = campaign.Solve();
        var reordered = new Campaign { Customers = [.. campaign.Customers.Reverse()], Offers = [Dud, .. campaign.Offers] };

        Campaign.Solution resumed =
            await reordered.StartFrom(earlier).SolveAsync(cancellationToken: new CancellationToken(canceled: true));

        Assert.InRange(resumed.Value, earlier.Value, resumed.Bound);
        Assert.Equal(resumed.Value, reordered.Evaluate(resumed.Customers, resumed.Offers));
    }

    [Fact]
    public void A_relative_gap_stops_within_it()
    {
        double[][] directions = Bell.Solid.All[^1].Directions;
        Bell.BellInequality.Solution near =
            new Bell.BellInequality { Alice = directions, Bob = directions }.Solve(new() { RelativeGap = 0.2 });

        Assert.Equal((SolveStatus.Feasible, StopReason.GapReached), (near.Status, near.StopReason));
        Assert.InRange(near.Bound, 8175 + 3655 * Math.Sqrt(5), 1.2001 * near.Value);
    }

    [Fact]
    public void A_solution_serializes()
    {
        JsonElement json = JsonSerializer.SerializeToElement(new Exactly([1, -2, 4]).Solve());

        Assert.Equal("[1,4]", json.GetProperty("Numbers").GetRawText());
        Assert.Equal("""{"Third":"5/3","Huge":"5000000000000000000000000000000"}""", json.GetProperty("Terms").GetRawText());
        Assert.Equal("15000000000000000000000000000005/3", json.GetProperty("Value").GetString());
        Assert.Equal(json.GetProperty("Value").GetString(), json.GetProperty("ExactBound").GetString());
        Assert.Equal("Optimal", json.GetProperty("Status").GetString());
    }

    [Fact]
    public void Rationals_round_trip_through_JSON()
    {
        var options = new JsonSerializerOptions { Converters = { new RationalJsonConverter() } };

        Assert.Equal("\"-7/2\"", JsonSerializer.Serialize(new Rational(14, -4), options));
        Assert.Equal(new Rational(-7, 2), JsonSerializer.Deserialize<Rational>("\"-7/2\"", options));
        Assert.All(
            ["\"1/0\"", "\"0.5\"", "[]"], text =>
                Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Rational>(text, options)));
    }

    [Fact]
    public void The_value_rounds_to_the_nearest_and_the_bound_outward()
    {
        Thirds.Solution up = new Thirds([1]).Solve();
        Lowest.Solution down = new Lowest([-1], divisor: 3).Solve();

        Assert.Equal((0.3333333333333333333333333333m, 0.3333333333333333333333333334m), (up.Value, up.Bound));
        Assert.Equal((-1.0 / 3, Math.BitDecrement(-1.0 / 3)), (down.Value, down.Bound));
    }

    [Fact]
    public void An_overflow_points_to_the_exact_value()
    {
        Thirds.Solution best = new Thirds([.. Enumerable.Repeat(decimal.MaxValue, 6)]).Solve();

        Assert.Equal(2 * new BigInteger(decimal.MaxValue), best.ExactValue.Numerator);
        Assert.Contains("ExactValue", Assert.Throws<OverflowException>(() => best.Value).Message);
        Assert.Contains("ExactBound", Assert.Throws<OverflowException>(() => best.Bound).Message);
    }

    [Fact]
    public void Bad_data_is_named()
    {
        static string Message(Action action) => Assert.ThrowsAny<Exception>(action).Message;

        Assert.StartsWith(
            "Term 'Total' gives NaN for item 1 of block 'Numbers'.", Message(() => new Lowest([1, double.NaN], 1).Solve()));
        Assert.StartsWith(
            "Term 'Total' gives NaN for item 2 of block 'Numbers'.", Message(() => new Filtered([1, 0, double.NaN]).Solve()));
        Assert.StartsWith(
            "Term 'Total' gives Infinity as a constant.", Message(() => new Lowest([1], double.PositiveInfinity).Solve()));
        Assert.Equal("Term 'Total' divides by zero.", Message(() => new Lowest([1], 0).Solve()));
        Assert.StartsWith("Block 'Numbers' is null.", Message(() => new Lowest(null!, 1).Solve()));
        Assert.StartsWith(
            "A limit on block 'Offers' is -1",
            Message(() => new Campaign { Customers = [], Offers = [], MostOffers = -1 }.Solve()));
    }

    [Fact]
    public void Each_selector_runs_once_per_item_that_Where_keeps()
    {
        var problem = new Counting();
        Assert.Equal(12, problem.Solve().Terms.Total);
        Assert.Equal([1, 2, 3], problem.Seen);
    }

    [Fact]
    public void A_selection_shows_the_other_items_only_to_a_signed_sum()
    {
        List<int> seen = [];
        Selection<int> selection = Selection.Of([5, 0, 7, 9], 2, 0).Where(n => n != 0).Select(n =>
        {
            seen.Add(n);
            return 10 * n;
        });

        Assert.Equal(120, selection.Sum(n => n));
        Assert.Equal([5, 7], seen);
        Assert.Equal(30, selection.SignedSum(n => n));
        Assert.Throws<ArgumentOutOfRangeException>(() => Selection.Of([1], 1));
        Assert.Throws<ArgumentException>(() => Selection.Of([1], 0, 0));
    }

    [Theory]
    [InlineData(1e-300, 1e-20)]
    [InlineData(1e300, 1e18)]
    [InlineData(1, 1)]
    public void Huge_tiny_and_nearly_tied_doubles_are_solved_exactly(double aliceScale, double bobScale)
    {
        var random = new Random(7);
        double[][] Vectors(double scale) =>
        [
            .. Enumerable.Range(0, 5).Select(
                _ => Enumerable.Range(0, 4).Select(_ => scale * (random.Next(-1, 2) + random.Next(-1, 2) * Math.ScaleB(1, -51)))
                    .ToArray()),
        ];

        for (int round = 0; round < 10; round++)
        {
            var inequality = new Bell.BellInequality { Alice = Vectors(aliceScale), Bob = Vectors(bobScale) };
            Modeling.Weights[] bob = [.. inequality.Bob.Select(v => Modeling.Weights.From(v))],
            alice = [.. inequality.Alice.Select(v => Modeling.Weights.From(v))];
            Rational Total(IEnumerable<Rational> values) => values.Aggregate((sum, value) => (sum + value).CanonicalForm);
            Rational[][] table = [.. bob.Select(b => alice.Select(a => Total(a.Zip(b, (x, y) => x * y))).ToArray())];
            Rational expected = Enumerable.Range(0, 32).Max(signs =>
                Total(table.Select(row => Rational.Abs(Total(row.Select((entry, k) => (signs >> k & 1) == 1 ? entry : -entry))))));

            foreach (SolveMethod method in new[] { SolveMethod.Search, SolveMethod.Enumerate })
                Assert.Equal(expected, inequality.Solve(new() { Method = method }).ExactValue);
        }
    }

    [FactorizedProblem]
    private sealed partial record Exactly([property: Block] int[] Numbers)
    {
        [Term]
        private static Rational Third(Selection<int> numbers) => numbers.Sum(n => new Rational(n, 3));

        [Term]
        private static BigInteger Huge(Selection<int> numbers) => BigInteger.Pow(10, 30) * numbers.Sum(n => n);
    }

    [FactorizedProblem]
    private sealed partial record Thirds([property: Block] decimal[] Numbers)
    {
        [Term]
        private static decimal Total(Selection<decimal> numbers) => numbers.Sum(n => n) / 3;
    }

    [FactorizedProblem(Sense.Minimize)]
    private sealed partial class Lowest(double[] numbers, double divisor)
    {
        [Block]
        private double[] Numbers => numbers;

        [Term]
        private double Total(Selection<double> numbers) => numbers.Sum(n => n) / divisor;
    }

    [FactorizedProblem]
    private sealed partial class Filtered(double[] numbers)
    {
        [Block]
        private double[] Numbers => numbers;

        [Term]
        private static double Total(Selection<double> numbers) => numbers.Where(n => n != 0).Sum(n => n);
    }

    [FactorizedProblem]
    private sealed partial class Counting
    {
        [Block]
        private readonly int[] _numbers = [0, 1, 2, 3];

        public List<int> Seen { get; } = [];

        [Term]
        private long Total(Selection<int> numbers) => 2 * numbers.Where(n => n > 0).Sum(n => See(n));

        private int See(int number)
        {
            Seen.Add(number);
            return number;
        }
    }
}
