using FbpoGen.Generator.Tests.Support;

namespace FbpoGen.Generator.Tests;

/// <summary>When the direct solver runs, and what a caller can rely on when it does.</summary>
public partial class DirectSolverTests
{
    private static readonly Pair[] Few = [new(3, -1), new(-2, 5), new(1, 1)];

    public static TheoryData<SolveOptions, string> Options => new()
    {
        { new SolveOptions { Threads = 2, RelativeGap = 0.5, TimeLimit = TimeSpan.FromHours(1) }, "direct" },
        { new SolveOptions { Method = SolveMethod.Search }, "chain" },
        { new SolveOptions { Method = SolveMethod.Branch }, "general" },
        { new SolveOptions { Progress = new Progress<SolveProgress>() }, "general" },
    };

    [Theory]
    [MemberData(nameof(Options))]
    public void Only_options_that_need_the_engine_get_it(SolveOptions options, string solver)
    {
        Pairing.Solution best = new Pairing(Few, Few).Solve(options);

        Assert.Equal((solver, 37), (Fixture.SolverOf(best.Statistics), best.Value));
    }

    [Fact]
    public void A_solve_with_no_time_is_stopped_as_any_other()
    {
        var problem = new Pairing(Few, Few);

        Assert.Equal(StopReason.TimeLimit, problem.Solve(new SolveOptions { TimeLimit = TimeSpan.Zero }).StopReason);
        Assert.Equal(StopReason.Cancelled, problem.Solve(cancellationToken: new CancellationToken(canceled: true)).StopReason);
    }

    /// <summary>The optimum is the square of twice the weight. From 3 × 2²⁹ on, that is past a long.</summary>
    [Theory]
    [InlineData(1L << 29, true)]
    [InlineData((1L << 30) - 1, true)]
    [InlineData(3L << 29, true)]
    [InlineData((1L << 60) - 1024, true)]
    [InlineData(1L << 60, false)]
    [InlineData(long.MinValue, false)]
    public void Numbers_go_from_long_to_Int128_to_the_engine(long weight, bool isDirect)
    {
        Pair[] pairs = [new(weight, 1), new(weight, -1)];

        Pairing.Solution best = new Pairing(pairs, pairs).Solve();

        Assert.Equal((4 * System.Numerics.BigInteger.Pow(weight, 2), isDirect), (best.ExactValue, best.Statistics.UsedDirectSolver));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(3, long.MaxValue)]
    [InlineData(40_000, 1)]
    public void A_selector_runs_once_for_each_item_whichever_solver_takes_it(int size, long weight)
    {
        Counted[] items = [.. Enumerable.Range(0, size).Select(k => new Counted(k % 3 == 0 ? -1 : weight))];

        SolveResult best = new Counting(items, [.. Enumerable.Repeat(2, size)]).Solve();

        Assert.Equal(size == 3 && weight == 1, best.Statistics.UsedDirectSolver);
        Assert.All(items, item => Assert.Equal(1, item.Reads));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(100)]
    public void A_solution_keeps_its_items_and_values_through_later_changes_and_solves(int size)
    {
        List<Pair> left = [.. Enumerable.Range(0, size).Select(k => new Pair(k % 2 == 0 ? 2 : -1, 0))];
        var problem = new Pairing(left, [new(1, 0)]);
        Pairing.Solution first = problem.Solve();

        left[0] = new Pair(-7, 0);
        Pairing.Solution second = problem.Solve();
        left.Clear();

        int evens = (size + 1) / 2, odds = size / 2;
        Assert.Equal((2 * evens, 2 * evens, 2 * evens + odds), (first.Value, first.Terms.Match, first.Left.SignedSum(p => p.A)));
        Assert.Equal((2 * evens - 2, 2 * evens + odds + 5), (second.Value, second.Left.SignedSum(p => p.A)));
        Assert.Equal(Enumerable.Repeat(new Pair(2, 0), evens), first.Left);
    }

    [Fact]
    public void Items_that_are_equal_but_not_the_same_are_read_afresh()
    {
        decimal[] tenths = [.. Enumerable.Repeat(1.0m, 50)], hundredths = [.. Enumerable.Repeat(1.00m, 50)];

        (Amounts.Solution first, Amounts.Solution second) = (new Amounts(tenths).Solve(), new Amounts(hundredths).Solve());

        Assert.Equal((1, 2), (first.Items[0].Scale, second.Items[0].Scale));
    }

    [Fact]
    public void Among_equally_good_selections_a_valid_start_is_kept()
    {
        Pair idle = new(0, 0), useful = new(1, 0);
        var problem = new Pairing([idle, useful], [useful]);
        Pairing.Solution withIdle = problem.Require(left: [idle]).Solve();

        Assert.Equal([useful], problem.Solve().Left);
        Assert.Equal([idle, useful], problem.StartFrom(withIdle).Solve().Left);
        Assert.Equal([useful], problem.Forbid(left: [idle]).StartFrom(withIdle).Solve().Left);
        Assert.Equal([useful], problem.StartFrom(problem.Forbid(left: [useful]).Solve()).Solve().Left);
        Assert.True(problem.StartFrom(withIdle).Solve().Statistics.UsedDirectSolver);
    }

    [Fact]
    public void A_selector_may_solve_a_problem_of_its_own_or_throw()
    {
        Assert.Throws<InvalidOperationException>(() => new Nested([Few, null!]).Solve());
        Assert.Equal(37 + 10, new Nested([Few, Few[..1]]).Solve().Value);
    }

    [Fact]
    public void Solves_on_many_threads_keep_apart()
    {
        long ValueOf(int scale) => new Pairing([.. Few.Select(pair => new Pair(scale * pair.A, scale * pair.B))], Few).Solve().Value;

        Assert.Empty(Enumerable.Range(1, 2000).AsParallel().Where(scale => ValueOf(scale) != 37 * scale));
    }

    [Fact]
    public void The_loops_are_named_after_the_users_members_whatever_those_are_called()
    {
        var build = new Build(Build.Usings + """
            record Row(long Best, long Value, long Int, long Gains, long C);

            [FactorizedProblem]
            partial class Direct
            {
                [Block] Row[] @object = [new(1, 2, 3, 4, 5), new(-1, 0, 1, 0, 1)];
                [Block] Row[] ObjectCells = [new(1, 1, -1, 1, 1)];
                [Block] Row[] I = [new(2, 1, 1, 1, 1)];

                [Term]
                long Sum(Selection<Row> @object, Selection<Row> objectCells, Selection<Row> i) =>
                    @object.Sum(r => r.Best) * objectCells.Sum(r => r.Value) * i.Sum(r => r.C)
                    + @object.Sum(r => r.Int) * objectCells.Sum(r => r.Gains) * i.Sum(r => r.Best);

                static string Run() => new Direct().Solve() is var best ? $"{best} {best.Statistics.UsedDirectSolver}" : "";
            }
            """);

        Assert.Empty(build.Complaints);
        Assert.Equal("Optimal: 8 True", build.Run());
    }

    private sealed record Pair(long A, long B);

    private sealed class Counted(long weight)
    {
        public int Reads { get; private set; }

        public long Weight
        {
            get
            {
                Reads++;
                return weight;
            }
        }
    }

    [FactorizedProblem]
    private sealed partial class Pairing(IReadOnlyList<Pair> left, IReadOnlyList<Pair> right)
    {
        [Block] public IReadOnlyList<Pair> Left => left;

        [Block] public IReadOnlyList<Pair> Right => right;

        [Term]
        private static long Match(Selection<Pair> left, Selection<Pair> right) =>
            left.Sum(p => p.A) * right.Sum(p => p.A) + left.Sum(p => p.B) * right.Sum(p => p.B);
    }

    [FactorizedProblem]
    private sealed partial class Counting(Counted[] items, int[] scales)
    {
        [Block] public Counted[] Items => items;

        [Block] public int[] Scales => scales;

        [Term]
        private static long Total(Selection<Counted> items, Selection<int> scales) => items.Sum(i => i.Weight) * scales.Sum(s => s);
    }

    [FactorizedProblem]
    private sealed partial class Amounts(decimal[] items)
    {
        [Block] public decimal[] Items => items;

        [Term]
        private static decimal Total(Selection<decimal> items) => items.Sum(amount => amount);
    }

    [FactorizedProblem]
    private sealed partial class Nested(Pair[][] sets)
    {
        [Block] public Pair[][] Sets => sets;

        [Term]
        private static long Total(Selection<Pair[]> sets) => sets.Sum(pairs => BestOf(pairs));

        private static long BestOf(Pair[] pairs) => new Pairing(pairs, pairs).Solve().Value;
    }
}
