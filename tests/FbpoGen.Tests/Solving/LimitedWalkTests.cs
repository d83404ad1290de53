using System.Numerics;
using FbpoGen.Arrangements;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Tests.Solving;

/// <summary>The two ways to list a block's selections under count limits.</summary>
public class LimitedWalkTests
{
    // Seven items at rank 5 have thousands of rankings, and tasks do not know which selections the others have tried.
    [Fact]
    public void A_small_block_tries_no_selection_twice()
    {
        var random = new Random(1);
        Block[] blocks = [.. "xy".Select(name => new Block($"{name}", 7) { Limits = [new CountLimit { AtMost = 3 }] })];
        Factor FactorOf(Block block) => new(block, Weights.From(Enumerable.Range(0, 7).Select(_ => random.Next(-100, 101))));
        var problem = new Problem(blocks, [.. Enumerable.Range(0, 5).Select(_ => new Term(1, [.. blocks.Select(FactorOf)]))]);

        Solution solution = problem.Solve(new SolveOptions { Method = SolveMethod.Enumerate });

        Assert.Equal(BruteForce.Optimum(problem), solution.ExactValue);
        Assert.InRange(solution.Statistics.Nodes, 1, 1 << 7);
    }

    /// <summary>A solve lists subsets at these sizes, so the rankings of higher dimensions meet brute force only here.</summary>
    [Fact]
    public void The_rankings_hold_a_best_selection_for_every_direction()
    {
        const int Items = 6;
        var random = new Random(2);
        for (int trial = 0; trial < 120; trial++)
        {
            int dimension = 2 + trial % 4, reach = trial % 3 == 0 ? 50 : 1, least = random.Next(3);
            int[] Draw(int count, int most) => [.. Enumerable.Range(0, count).Select(_ => random.Next(-most, most + 1))];
            int[][] coordinates = [.. Enumerable.Range(0, dimension).Select(_ => Draw(Items, reach))];
            var limits = GroupLimits.Tightened(
                [0, 0, 0, 1, 1, 1], [new(random.Next(2), 2), new(0, random.Next(1, 4))], new(least, least + random.Next(1, 4)));
            List<ulong> listed = Listed(coordinates, limits);
            ulong[] allowed = [.. Enumerable.Range(0, 1 << Items).Select(bits => (ulong)bits).Where(bits => limits.Allow([bits]))];

            Assert.Empty(listed.Except(allowed));
            foreach (int[] direction in Enumerable.Range(0, 30).Select(k => Draw(dimension, 1 + k)))
            {
                int Gain(ulong bits) => Enumerable.Range(0, Items).Where(item => (bits >> item & 1) == 1)
                    .Sum(item => direction.Zip(coordinates, (weight, row) => weight * row[item]).Sum());
                Assert.Equal(allowed.Max(Gain), listed.Max(Gain));
            }
        }
    }

    private static List<ulong> Listed(int[][] coordinates, GroupLimits limits)
    {
        var walls = new RankingWalls(
            [.. coordinates.Select(row => IntegerVector.Own(Array.ConvertAll(row, entry => (BigInteger)entry)))], limits);
        var arrangement = new Arrangement(walls.Normals);
        var collector = new Collector(walls.CreateReader(), []);
        arrangement.Visit<LoopingArrangementKernel, Collector>(ref collector, false, 0, arrangement.PieceCount);
        return collector.Selections;
    }

    private readonly record struct Collector(RankingWalls.Reader Reader, List<ulong> Selections) : ICellVisitor
    {
        public bool Visit(ReadOnlySpan<ulong> positive)
        {
            Selections.AddRange(Reader.NewSelection(positive) ?? []);
            return true;
        }

        public bool KeepGoing() => true;
    }
}
