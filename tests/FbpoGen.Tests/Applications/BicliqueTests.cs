using System.Numerics;
using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Applications;

public class BicliqueTests
{
    [Fact]
    public void The_engine_matches_brute_force_without_a_guess_however_its_tasks_are_cut()
    {
        for (int seed = 0; seed < 240 * Problems.Scale; seed++)
        {
            (BigInteger[][] rows, int[] least) = Sample(seed);
            var part = new BicliquePart(BipartiteGraph.Of((ListedTable)TableOf(rows, isTransposed: false).Core), least);
            BigInteger optimum = BruteForce(rows, least) ?? part.NoValue!.Value;
            var planner = new BicliquePlanner(Wire.FromBytes(Wire.ToBytes(part.Write), BicliquePart.Read));
            IEngine engine = planner.Plan().CreateEngine!(default, StopSignal.Never);
            Candidate found = TaskByTask.Solve(engine, part.Empty, optimum, budget: seed % 7 == 0 ? 1_000_000 : -1_000_000_000);
            Assert.Equal((optimum, optimum), (found.Value, part.Evaluate(found.Selections)));
            Assert.True(planner.Bound >= optimum);
        }
    }

    [Fact]
    public void Least_sizes_match_brute_force()
    {
        int infeasible = 0;
        for (int seed = 0; seed < 120 * Problems.Scale; seed++)
        {
            (BigInteger[][] rows, int[] least) = Sample(seed);
            least = Array.ConvertAll(least, count => Math.Max(1, count));
            int side = seed % 2;
            Table table = TableOf(rows, isTransposed: side == 1);
            SubmatrixResult Solve() => Patterns.HeaviestBicliqueWithMinSize(table, least[side], least[1 - side]);
            if (BruteForce(rows, least) is not { } optimum)
            {
                Assert.Contains("or larger has a zero", Assert.Throws<InfeasibleException>(Solve).Message);
                infeasible++;
                continue;
            }

            SubmatrixResult result = Solve();
            BigInteger[] inside = [.. from i in result.Indices[side] from j in result.Indices[1 - side] select rows[i][j]];
            Assert.Equal((SolveStatus.Optimal, optimum), (result.Status, result.ExactValue));
            Assert.Equal(optimum, inside.Aggregate(BigInteger.Add));
            Assert.DoesNotContain(0, inside);
            Assert.True(result.Indices[side].Count >= least[0] && result.Indices[1 - side].Count >= least[1]);
        }

        Assert.NotEqual(0, infeasible);
    }

    [Fact]
    public void It_agrees_with_the_penalties_and_takes_the_same_course_on_any_number_of_threads()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            Table table = Table.FromDense(
                [26, 30],
                Weights.From(Enumerable.Range(0, 780).Select(_ => random.Next(10) < 3 ? 0 : seed % 2 * random.Next(-3, 9) + 1)));
            var options = new SolveOptions { Method = SolveMethod.Intersect, Threads = 1 };
            SubmatrixResult one = Patterns.HeaviestBiclique(table, options);
            SubmatrixResult three = Patterns.HeaviestBiclique(table, options with { Threads = 3 });
            SubmatrixResult branched = Patterns.HeaviestBiclique(table, new() { Method = SolveMethod.Branch });
            Assert.Equal((SolveMethod.Intersect, SolveMethod.Branch), (one.Statistics.Method, branched.Statistics.Method));
            Assert.Equal(branched.ExactValue, one.ExactValue);
            Assert.Equal(one.Indices, three.Indices);
        }
    }

    // Its items have negative entries and the same zeros, so Intersect would try their subsets.
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_signed_table_of_low_rank_is_left_to_the_penalties(int blocks)
    {
        int[] weights = [.. Enumerable.Range(0, 240).Select(k => k % 2 * (k % 13 - 3))];
        int Entry(int row, int column) => row % blocks == column % blocks ? weights[row] * weights[column] : 0;
        Table table = Table.FromDense([240, 240], Weights.From(Enumerable.Range(0, 240 * 240).Select(p => Entry(p / 240, p % 240))));
        SubmatrixResult result = Patterns.HeaviestBiclique(table, new() { TimeLimit = TimeSpan.FromMinutes(1) });
        int side = Enumerable.Range(0, blocks).Max(block => weights.Where((weight, k) => k % blocks == block && weight > 0).Sum());
        Assert.Equal((SolveStatus.Optimal, side * side), (result.Status, result.Value));
        Assert.NotEqual(SolveMethod.Intersect, result.Statistics.Method);
    }

    [Fact]
    public void A_block_is_found_in_a_table_that_is_too_large_to_be_dense()
    {
        const int Size = 20_000;
        var random = new Random(1);
        IEnumerable<(int, int)> noise = Enumerable.Range(0, 3 * Size).Select(k => (k % Size, random.Next(Size)));
        IEnumerable<(int, int)> block = Enumerable.Range(0, 42).Select(p => (p / 6 * 1000, p % 6 * 777));
        Table table =
            Table.FromSparse([Size, Size], noise.Union(block).Select(cell => (new[] { cell.Item1, cell.Item2 }, Rational.One)));
        Assert.IsType<SparseTable>(table.Core);
        SubmatrixResult result = Patterns.HeaviestBiclique(table);
        Assert.Equal((SolveStatus.Optimal, 42), (result.Status, result.Value));
        Assert.Equal([0, 777, 1554, 2331, 3108, 3885], result.Indices[1]);
    }

    [Fact]
    public void A_solve_that_is_stopped_has_the_fullest_line_or_says_that_it_has_none()
    {
        var random = new Random(1);
        int[] entries = [.. Enumerable.Range(0, 200 * 200).Select(_ => random.Next(2))];
        Table table = Table.FromDense([200, 200], Weights.From(entries));
        var cancelled = new CancellationToken(canceled: true);
        Assert.InRange(Patterns.HeaviestBiclique(table, null, cancelled).Value, entries.Chunk(200).Max(row => row.Sum()), 1000);
        Assert.Throws<NoSolutionFoundException>(() => Patterns.HeaviestBicliqueWithMinSize(table, 30, 30, null, cancelled));
    }

    [Fact]
    public void Least_sizes_need_a_matrix_and_are_positive()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Patterns.HeaviestBicliqueWithMinSize(Table.From(new[,] { { 1 } }), 0, 1));
        Table tensor = Table.FromDense([1, 1, 1], Weights.From(1));
        Assert.Contains(
            "need a matrix", Assert.ThrowsAny<ArgumentException>(() => Patterns.HeaviestBicliqueWithMinSize(tensor, 1, 1)).Message);
    }

    // Some have over 64 columns, so that a bit set takes several words.
    private static (BigInteger[][] Rows, int[] Least) Sample(int seed)
    {
        var random = new Random(seed);
        double density = new[] { 0.15, 0.4, 0.7, 0.95 }[random.Next(4)];
        int kind = random.Next(5), columns = new[] { 1, 5, 9, 11, 150 }[random.Next(5)];
        BigInteger Entry() => random.NextDouble() > density ? 0 : kind switch
        {
            0 => 3,
            1 => random.Next(1, 30),
            2 => random.Next(-6, 9),
            3 => -random.Next(1, 4),
            _ => (random.Next(1, 3) * (BigInteger.One << 80)) + random.Next(5),
        };
        BigInteger[][] rows =
            [.. Enumerable.Range(0, random.Next(1, 10)).Select(_ => Enumerable.Range(0, columns).Select(_ => Entry()).ToArray())];
        return (rows, random.Next(2) == 0 ? [0, 0] : [random.Next(1, 4), random.Next(1, 5)]);
    }

    private static Table TableOf(BigInteger[][] rows, bool isTransposed)
    {
        var dense = new DenseTable([rows.Length, rows[0].Length], Weights.From(rows.SelectMany(row => row)));
        return new Table(isTransposed ? dense.Transposed() : dense);
    }

    private static BigInteger? BruteForce(BigInteger[][] rows, int[] least)
    {
        BigInteger? best = null;
        for (int mask = 0; mask < 1 << rows.Length; mask++)
        {
            BigInteger[][] chosen = [.. rows.Where((_, i) => (mask >> i & 1) == 1)];
            BigInteger[] sums =
            [
                .. from j in Enumerable.Range(0, rows[0].Length)
                   where Array.TrueForAll(chosen, row => !row[j].IsZero)
                   let sum = chosen.Aggregate(BigInteger.Zero, (total, row) => total + row[j])
                   orderby sum descending
                   select sum,
            ];
            BigInteger value = sums.Where((sum, place) => sum.Sign > 0 || place < least[1]).Aggregate(BigInteger.Zero, BigInteger.Add);
            if (chosen.Length >= least[0] && sums.Length >= least[1] && !(value <= best))
                best = value;
        }

        return best;
    }
}
