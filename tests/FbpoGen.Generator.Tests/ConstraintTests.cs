using System.Numerics;
using System.Text.Json;
using FbpoGen.Generator.Tests.Support;
using Rationals;

namespace FbpoGen.Generator.Tests;

/// <summary>Constraints, alternatives and ratios, called as a user calls them.</summary>
public partial class ConstraintTests
{
    private static readonly Gear Tent = new("tent", 10, 6);
    private static readonly Gear Stove = new("stove", 7, 4);
    private static readonly Gear Map = new("map", 4, 1.5m);
    private static readonly Gear Kayak = new("kayak", 20, 15);

    [Fact]
    public void A_solution_gives_each_constraints_slack()
    {
        Trip.Solution best = new Trip { Budget = 12, Clashes = [[Tent, Stove], [Map, Kayak], [Kayak]] }.Solve();

        Assert.Equal([Tent, Map], best.Gear);
        Assert.Equal((4.5m, null), (best.Slacks.Affordable, best.Slacks.Light));
        Assert.Equal([0, 0, 1], best.Slacks.NoClash);
        Assert.EndsWith(
            "Slack: Affordable = 4.5, NoClash[0] = 0, NoClash[1] = 0, NoClash[2] = 1, Light bounds nothing", best.Describe());
        Assert.Equal("""{"Affordable":4.5,"NoClash":[0,0,1],"Light":null}""", JsonSerializer.Serialize(best.Slacks));
    }

    [Fact]
    public void A_conflict_is_told_in_the_users_names()
    {
        var trip = new Trip { Budget = 100, Clashes = [[Map, Kayak], [Tent, Stove]] };

        InfeasibleException error = Assert.Throws<InfeasibleException>(() => trip.Require(gear: [Tent, Stove, Map]).Solve());

        Assert.Equal(
            [(RuleKind.Constraint, "NoClash[1]"), (RuleKind.Required, "tent"), (RuleKind.Required, "stove")],
            error.Conflict.Select(rule => (rule.Kind, rule.Name)));
        Assert.Contains("constraint 'NoClash[1]'; the requirement of 'tent' in 'Gear'", error.Message);
    }

    [Fact]
    public void An_assessment_lists_the_broken_constraints()
    {
        var report = new Trip { Budget = 12, Clashes = [[Tent, Stove]] }.Assess([Tent, Stove, Kayak]);

        Assert.Equal((false, 37L), (report.IsFeasible, report.Value));
        Assert.Equal([("Affordable", -13.0), ("NoClash[0]", -1.0)], report.BrokenConstraints.Select(next => (next.Name, next.Slack)));
        Assert.Contains("Constraint 'Affordable' is missed by 13.", report.ToString());
    }

    [Fact]
    public void The_best_few_come_in_order_with_their_slacks()
    {
        Alternatives<Trip.Solution> best = new Trip { Budget = 12 }.Forbid(gear: [Kayak]).SolveTop(4);

        Assert.Equal([(21L, 0.5m), (17L, 2m), (14L, 4.5m), (11L, 6.5m)], best.Select(plan => (plan.Value, plan.Slacks.Affordable)));
        Assert.Equal(SolveStatus.Optimal, best.Status);
        Assert.Equal(2, new Trip { Budget = 2 }.SolveTop(9, distinctIn: [Trip.Member]).Count);
        Assert.Contains("no block 'Tools'", Assert.ThrowsAny<ArgumentException>(() => new Trip().SolveTop(2, ["Tools"])).Message);
    }

    [Fact]
    public void Why_not_gives_the_best_plan_with_the_item_and_each_terms_difference()
    {
        var trip = new Trip { Budget = 15 };
        Trip.Solution best = trip.Solve();

        var whyNot = trip.WhyNot(best, gear: [Kayak]);

        Assert.Equal([Kayak], whyNot.Alternative.Gear);
        Assert.Equal((-1.0, -1L), (whyNot.Difference, whyNot.Terms.Fun));
        Assert.Equal("Optimal: 20, a difference of -1 (Fun = -1)", whyNot.ToString());
        Assert.Throws<InfeasibleException>(() => trip.WhyNot(best, gear: [Kayak, Map]));
    }

    [Fact]
    public void Progress_reports_have_solutions_that_meet_the_constraints()
    {
        var trip = new Trip { Budget = 12 };
        List<SolveProgress> reports = [];

        trip.Solve(new SolveOptions { Progress = new Relay(reports.Add) });

        Assert.Equal(0.5m, Trip.Solution.BestSoFar(reports[^1]).Slacks.Affordable);
    }

    [Theory]
    [InlineData(0, 2, 7 + 4)]
    [InlineData(1, 3, 7 + 4 - 1)]
    [InlineData(2, 9, 7 + 4 - 1 - 5)]
    public void A_count_keeps_the_direct_solver(int spare, int most, long expected)
    {
        Picks.Solution best = new Picks { Least = spare + 2, Most = most }.Solve();

        Assert.Equal((expected, "direct", 0), (best.Value, Fixture.SolverOf(best.Statistics), best.Slacks.Sized));
    }

    [Fact]
    public void A_start_that_breaks_a_count_is_not_returned()
    {
        Picks.Solution earlier = new Picks { Least = 0, Most = 9, Values = [7, 0, 4] }.Require(values: [0]).Solve();

        Assert.Equal([7, 4], new Picks { Least = 0, Most = 2, Values = [7, 0, 4] }.StartFrom(earlier).Solve().Values);
        Assert.Equal(
            "Sized", Assert.Single(Assert.Throws<InfeasibleException>(() => new Picks { Least = 3, Most = 2 }.Solve()).Conflict).Name);
    }

    [Fact]
    public void An_infinite_bound_bounds_nothing_and_any_other_odd_one_is_an_error()
    {
        static string Error(double? cap) => Assert.Throws<InvalidOperationException>(() => new Capped { Cap = cap }.Solve()).Message;

        Capped.Solution free = new Capped { Cap = double.PositiveInfinity }.Solve();

        Assert.Equal((3, double.PositiveInfinity), (free.Value, free.Slacks.Below));
        Assert.Equal("""{"Below":"Infinity","Exact":["1/3","4/3"],"Whole":"7"}""", JsonSerializer.Serialize(free.Slacks));
        Assert.Equal((1, 2), (new Capped { Cap = 0.75 }.Solve().Value, new Capped { Cap = 0.76 }.Solve().Value));
        Assert.StartsWith("Constraint 'Below' gives NaN", Error(double.NaN));
        Assert.StartsWith("Constraint 'Below' compares with null", Error(null));
    }

    [Fact]
    public void A_ratio_is_solved_exactly()
    {
        var shelf = new Shelf();
        Rational[] expected =
        [
            .. from bits in Enumerable.Range(0, 64)
               let chosen = Selection.Of(shelf.Products, Enumerable.Range(0, 6).Where(k => (bits >> k & 1) == 1))
               where chosen.Count <= 3
               orderby shelf.Evaluate(chosen) descending
               select shelf.Evaluate(chosen),
        ];

        Shelf.Solution best = shelf.Solve();

        Assert.Equal((SolveStatus.Optimal, expected[0], expected[0]), (best.Status, best.Value, best.Terms.Revenue));
        Assert.Equal(expected[..5], shelf.SolveTop(5).Select(next => next.Value));
        Assert.Equal(expected[0], shelf.ToProblem().Solve().ExactValue);
        Assert.Contains("denominator", Assert.ThrowsAny<ArgumentException>(() => new Shelf { Outside = 0 }.Solve()).Message);
    }

    internal sealed record Gear(string Name, int Fun, decimal Price);

    [FactorizedProblem]
    internal sealed partial class Trip
    {
        public const string Member = nameof(_gear);

        [Block(Key = nameof(Gear.Name))]
        private readonly Gear[] _gear = [Tent, Stove, Map, Kayak];

        public decimal Budget { get; init; }

        public int? Most { get; init; }

        public Gear[][] Clashes { get; init; } = [];

        private int ClashCount => Clashes.Length;

        [Term]
        private static long Fun(Selection<Gear> gear) => gear.Sum(g => g.Fun);

        [Constraint]
        private bool Affordable(Selection<Gear> gear) => gear.Sum(g => g.Price) <= Budget;

        [Constraint(Repeat = nameof(ClashCount))]
        private bool NoClash(Selection<Gear> gear, int k) => gear.Count(g => Clashes[k].Contains(g)) <= 1;

        [Constraint]
        private bool Light(Selection<Gear> gear) => Most is not { } most || gear.Count <= most;
    }

    [FactorizedProblem]
    internal sealed partial class Picks
    {
        [Block]
        public int[] Values { get; init; } = [7, -5, 4, -1];

        public int Least { get; init; }

        public int Most { get; init; }

        [Term]
        private static long Total(Selection<int> values) => values.Sum(value => value);

        [Constraint]
        private bool Sized(Selection<int> values) => Least <= values.Count && values.Count < Most + 1;
    }

    [FactorizedProblem]
    internal sealed partial class Capped
    {
        [Block]
        public double[] Sizes { get; } = [0.25, 0.5, 1];

        public double? Cap { get; init; }

        [Term]
        private static int Count(Selection<double> sizes) => sizes.Count;

        [Constraint]
        private bool Below(Selection<double> sizes) => sizes.Sum(size => size) < Cap;

        [Constraint(Repeat = 2)]
        private static bool Exact(Selection<double> sizes, int k) => sizes.Count <= new Rational(10, 3) + k;

        [Constraint]
        private static bool Whole(Selection<double> sizes) => sizes.Count <= new BigInteger(10);
    }

    [FactorizedProblem]
    internal sealed partial class Shelf
    {
        [Block, Limit(AtMost = 3)]
        public (int Price, int Appeal)[] Products { get; } = [(9, 1), (7, 4), (3, 9), (8, 2), (6, 5), (12, 1)];

        public int Outside { get; init; } = 5;

        [Term]
        private Rational Revenue(Selection<(int Price, int Appeal)> products)
        {
            Rational appeal = Outside + products.Sum(p => p.Appeal);
            return products.Sum(p => p.Price * p.Appeal) / appeal;
        }
    }

    private sealed class Relay(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
