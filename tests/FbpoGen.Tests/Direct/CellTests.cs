using System.Numerics;
using FbpoGen.CompilerServices;
using FbpoGen.Methods.Direct;
using FbpoGen.Numerics;
using FbpoGen.Tests.Solving;

namespace FbpoGen.Tests.Direct;

/// <summary>Each way of listing a block's cells, against all of its subsets.</summary>
public class CellTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(4, false)]
    [InlineData(4, true)]
    public void The_cells_are_valid_selections_and_have_a_best_one_for_every_gradient(int dimension, bool isLimited)
    {
        var random = new Random(dimension);
        for (int run = 0; run < 150 * Problems.Scale; run++)
        {
            (int size, int reach, bool hasLinearAxis) = (random.Next(9), random.Next(1, 4), run % 3 == 0);
            long[][] columns = Columns(dimension, size, () => random.Next(-reach, reach + 1));
            int[] groups = [.. Enumerable.Range(0, size).Select(k => k % 2)];
            CountRange Range() => isLimited ? new(random.Next(3) / 2, random.Next(1, size + 2)) : new(0, int.MaxValue);
            (CountRange each, CountRange total) = (Range(), Range());
            long[][] valid = [.. AllSums(columns, groups, each, total)];

            var block = new WordBlock();
            Assert.Equal(valid.Length > 0, block.Choices.TryLoad(groups, each, total, required: [], forbidden: []));
            if (valid.Length == 0)
                continue;
            long[][] cells = List(Load(block, columns, hasLinearAxis));

            Assert.All(cells, cell => Assert.Contains(valid, sums => sums.AsSpan().SequenceEqual(cell)));
            for (int trial = 0; trial < 200; trial++)
            {
                long[] gradient = Array.ConvertAll(columns, _ => (long)random.Next(-40, 41));
                gradient[^1] = hasLinearAxis ? Math.Abs(gradient[^1]) : gradient[^1];
                Assert.Equal(valid.Max(sums => Dot(sums, gradient)), cells.Max(sums => Dot(sums, gradient)));
            }
        }
    }

    [Fact]
    public void Planes_in_general_position_give_each_cell_about_once()
    {
        var random = new Random(1);
        var block = new WordBlock();
        block.Choices.TryLoad(20, new CountRange(0, 20));

        long[][] cells = List(Load(block, Columns(3, 20, () => random.Next(-100_000, 100_000)), hasLinearAxis: false));

        Assert.Equal((20 * 21 + 2, 20 * 19 + 2), (cells.Length, cells.DistinctBy(cell => (cell[0], cell[1], cell[2])).Count()));
    }

    /// <summary>The directions of the large items differ by less than a double can tell, and they crowd one bucket.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1L << 27)]
    [InlineData(1L << 52)]
    public void A_pointer_finds_the_best_cell_of_a_swept_plane_from_anywhere(long offset)
    {
        var random = new Random(2);
        for (int run = 0; run < 60 * Problems.Scale; run++)
        {
            int size = random.Next(2) == 0 ? random.Next(4) : random.Next(120);
            long[] multiples = [.. Enumerable.Range(0, size).Select(_ => random.Next(-2, 3) * offset)];
            long[][] columns = Array.ConvertAll(
                Columns(2, size, () => random.Next(-3, 4)), column => column.Zip(multiples, (a, b) => a + b).ToArray());
            var block = new WordBlock();
            block.Choices.TryLoad(size, new CountRange(0, size));
            CellSums<Int128> cells = new DirectBlock<Int128>(Load(block, columns, hasLinearAxis: false)).SweepPlane();

            for (int trial = 0; trial < 4 * size + 4; trial++)
            {
                // Just beside an item's line, or on it.
                (long x, long y) = trial / 4 < size ? (columns[1][trial / 4], -columns[0][trial / 4]) : (0, 0);
                (x, y) = trial % 2 == 0 ? (x + random.Next(-1, 2), y) : (-x, -y + random.Next(-1, 2));
                BigInteger Gain(int k) => BigInteger.Max(0, (BigInteger)x * columns[0][k] + (BigInteger)y * columns[1][k]);
                int pointer = random.Next(cells.Count);

                Assert.Equal(
                    Enumerable.Range(0, size).Aggregate(BigInteger.Zero, (sum, k) => sum + Gain(k)), cells.TurnTo(ref pointer, x, y));
            }
        }
    }

    private static long[][] Columns(int dimension, int size, Func<long> next) =>
        [.. Enumerable.Range(0, dimension).Select(_ => Enumerable.Range(0, size).Select(_ => next()).ToArray())];

    private static long Dot(long[] left, long[] right) => left.Zip(right, (a, b) => a * b).Sum();

    private static IEnumerable<long[]> AllSums(long[][] columns, int[] groups, CountRange each, CountRange total) =>
        from bits in Enumerable.Range(0, 1 << groups.Length)
        let chosen = Enumerable.Range(0, groups.Length).Where(k => (bits >> k & 1) == 1).ToArray()
        where total.Contains(chosen.Length) && groups.All(g => each.Contains(chosen.Count(k => groups[k] == g)))
        select Array.ConvertAll(columns, column => chosen.Sum(k => column[k]));

    private static WordBlock Load(WordBlock block, long[][] columns, bool hasLinearAxis)
    {
        block.Reset(columns.Length, hasLinearAxis);
        for (int form = 0; form < columns.Length; form++)
            block.Load(form, WordForm.Of(columns[form], columns[form].Length, constant: 0, WordRatio.One, isSigned: false), sign: 1);
        return block;
    }

    private static long[][] List(WordBlock words)
    {
        var block = new DirectBlock<long>(words);
        CellSums<long> cells = words.Dimension switch
        {
            1 => block.BothSigns(),
            2 => block.SweepPlane(),
            3 => block.SweepEachPlane(),
            _ => block.WalkSubsets(),
        };
        return [.. Enumerable.Range(0, cells.Count).Select(cell => words.Cells[cell].ToArray())];
    }
}
