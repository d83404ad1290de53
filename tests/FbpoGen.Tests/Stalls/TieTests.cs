using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Stalls.TiedProblems;

namespace FbpoGen.Tests.Stalls;

/// <summary>Ties, zeros and skew under count limits. A stall shows as a count of nodes, which is the same on every machine.</summary>
public sealed class TieTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fbpo-test-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void Lopsided_problems_have_the_optimum_of_listing_the_small_block()
    {
        int shortened = 0;
        for (int seed = 0; seed < 100 * Problems.Scale; seed++)
        {
            Problem problem = new TiedProblems(seed).Create(size: 128 + seed % 100, terms: 1 + seed % 4);
            Solution solution = problem.Solve();
            Assert.Equal((seed, SolveStatus.Optimal, Optimum(problem)), (seed, solution.Status, solution.ExactValue));
            shortened += Shortlists.Of(new Draft(problem.Linked[0], problem.Sense), StopSignal.Never)[0] is null ? 0 : 1;
        }

        Assert.InRange(shortened, 25, int.MaxValue);
    }

    [Theory]
    [InlineData(20_000, 3, 5, false)]
    [InlineData(300, 4, 40, false)]
    [InlineData(300, 4, 40, true)]
    [InlineData(60, 5, 20, true)]
    public void Stars_with_sparse_penalties_are_proved_in_few_nodes(int size, int rank, int places, bool isInTenths)
    {
        Problem problem = Cheapest(size, rank, places, isInTenths);
        Solution solution = problem.Solve(new SolveOptions { Method = SolveMethod.Search });
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(solution.Statistics.Nodes, 0, 200_000);
    }

    [Fact]
    public void Skewed_costs_are_proved_by_Search_at_the_optimum_of_Pick()
    {
        Problem problem = Skewed(size: 200, rank: 4, places: 4);
        Solution searched = problem.Solve(new SolveOptions { Method = SolveMethod.Search });
        Assert.Equal(problem.Solve(new SolveOptions { Method = SolveMethod.Pick }).ExactValue, searched.ExactValue);
        Assert.InRange(searched.Statistics.Nodes, 1, 100_000);
    }

    [Fact]
    public void The_terms_ranges_keep_to_the_limits_even_where_doubles_cannot_tell_the_weights_apart()
    {
        Rational large = 1L << 60;
        Block x = new("x", 4) { Limits = [CountLimit.Exactly(2)] }, y = new("y", 3) { Limits = [new CountLimit { AtLeast = 1 }] };
        Rational[] weights = [large + 3, large + 1, 7, large + 2];
        var problem = new Problem([x, y], [new Term(On(x, k => weights[k]), new Factor(y, [5, 2, 9]))], Sense.Minimize);
        Assert.Equal(-2 * (large + 8).Numerator, Problems.PartsOf(problem)[0].IntervalBound());
    }

    [Fact]
    public void A_start_outside_the_shortlist_is_not_lost_by_a_solve_that_ends_early()
    {
        // The last five of the identical items are as good as the first five, which are all that is kept of them.
        Problem problem = Least(size: 200, places: 5, (x, y) => [new Term(On(x, k => k < 100 ? 2 : 1), On(y, k => k < 100 ? 3 : 1))]);
        ulong[] lastFive = Bits.Empty(200);
        lastFive[^1] = 0b11111UL << 3;
        var start = new Assignment(problem.Blocks, [lastFive, lastFive]);
        Assert.Equal(25, problem.SolveFrom(start, new SolveOptions { RelativeGap = 1 }).ExactValue);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_search_goes_on_in_its_saved_shortlists_and_centered_forms(bool isShortlisted)
    {
        Problem problem = isShortlisted ? Skewed(size: 400, rank: 3, places: 3) : OffsetTests.CloseInTime(100, 1 << 30, exactly: 9);
        var options = new SolveOptions { CheckpointPath = Path.Combine(_folder, "state"), Method = SolveMethod.Search };
        Solution first = problem.Solve(options);

        // Other terms with the same sum are presolved to other numbers, so the saved parts must be read.
        Term[] terms = [.. problem.Terms.Reverse()];
        Solution again = new Problem(problem.Blocks, terms, problem.Sense).Solve(options);

        Assert.Equal(isShortlisted, problem.Explain().Parts[0][0].Size < problem.Blocks[0].Size);
        Assert.NotEqual(0, first.Statistics.Nodes);
        Assert.Equal((first.ExactValue, 0, null), (again.ExactValue, again.Statistics.Nodes, again.Statistics.Warning));
    }

    internal static Problem Skewed(int size, int rank, int places, int seed = 1)
    {
        var random = new Random(seed);
        Rational Cost(int item) => 1 + (long)Math.Pow(2, random.Next(14) + random.Next(14) + random.Next(14)) * random.Next(100, 200);
        return Least(size, places, (x, y) => Enumerable.Range(0, rank).Select(_ => new Term(On(x, Cost), On(y, Cost))));
    }

    private static Problem Cheapest(int size, int rank, int places, bool isInTenths)
    {
        var random = new Random(1);
        Rational Draw(int t)
        {
            int number = t == 0 ? random.Next(1, 6) : random.Next(10) < 3 ? random.Next(1, 1001) : 0;
            return isInTenths ? Exact.FromDouble(number / 10.0) : number;
        }

        return Least(
            size, places, (x, y) => Enumerable.Range(0, rank).Select(t => new Term(On(x, _ => Draw(t)), On(y, _ => Draw(t)))));
    }

    private static Problem Least(int size, int places, Func<Block, Block, IEnumerable<Term>> terms)
    {
        Block x = new("x", size) { Limits = [CountLimit.Exactly(places)] }, y = new("y", size) { Limits = x.Limits };
        return new Problem([x, y], [.. terms(x, y)], Sense.Minimize);
    }
}
