using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Tests.Solving;

public class LargeBlockTests
{
    private const int Size = 40_000;

    [Theory]
    [InlineData(1, false, false)]
    [InlineData(3, false, true)]
    [InlineData(3, true, true)]
    public void Parallel_items_are_looked_for_when_there_are_many_in_any_order(int copies, bool isShuffled, bool isWorthIt)
    {
        var random = new Random(copies);
        int[] originals = [.. Enumerable.Range(0, Size).Select(item => item / copies)];
        if (isShuffled)
            random.Shuffle(originals);
        IntegerVector Form()
        {
            long[] weights = Column(random, 1_000_000);
            return IntegerVector.Own(originals.Select((original, item) => weights[original] * (item % 2 == 0 ? 1 : -2)).ToArray());
        }

        Assert.Equal(isWorthIt, ItemClasses.AreWorthFinding([Form(), Form(), Form()]));
    }

    /// <summary>The few parallel items are left unmerged, and their wall is at the optimum of the others.</summary>
    [Fact]
    public void Unmerged_parallel_items_give_the_same_optimum_as_their_sum_on_any_number_of_threads()
    {
        var random = new Random(5);
        long[][][] weights = [.. Enumerable.Range(0, 2).Select(_ => new[] { Column(random, 1_000_000), Column(random, 1_000_000) })];
        Solution plain = WithItems(weights, []).Solve();
        long[] gradient = Array.ConvertAll(weights[1], form => plain.Assignment.Selections["x1"].Sum(item => form[item]));
        long[] across = [gradient[1] / 100_000, -gradient[0] / 100_000];
        Problem apart = WithItems(weights, [.. Enumerable.Repeat(across, 30)]);

        (Solution one, Solution two) = (apart.Solve(new SolveOptions { Threads = 1 }), apart.Solve(new SolveOptions { Threads = 2 }));

        Assert.Equal(Size + 30, Problems.PartsOf(apart)[0].Blocks[0].Size);
        Assert.Equal(WithItems(weights, [[30 * across[0], 30 * across[1]]]).Solve().ExactValue, one.ExactValue);
        Assert.Equal(one.Assignment.Selections["x0"], two.Assignment.Selections["x0"]);
    }

    private static long[] Column(Random random, int reach) =>
        [.. Enumerable.Range(0, Size).Select(_ => random.NextInt64(-reach, reach))];

    // Two products, with some more items in the first block.
    private static Problem WithItems(long[][][] weights, long[][] items)
    {
        (Block x, Block y) = (new("x0", Size + items.Length), new("x1", Size));
        Term Product(int form) => new(
            new Factor(x, Weights.From(weights[0][form].Concat(items.Select(item => item[form])))),
            new Factor(y, Weights.From(weights[1][form])));
        return new Problem([x, y], [Product(0), Product(1)]);
    }
}
