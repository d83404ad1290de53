using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using Rationals;

namespace FbpoGen.Tests;

public class TableFactoringTests
{
    [Fact]
    public void The_terms_multiply_out_to_the_table()
    {
        var random = new Random(1);
        int[][] shapes = [[], [5], [0, 3], [4, 7], [7, 4], [30, 28], [3, 5, 2], [2, 2, 2, 3]];
        foreach (int[] shape in shapes)
        {
            foreach (int rank in new[] { 0, 1, 2, 40 })
            {
                Block[] blocks = [.. shape.Select((size, j) => new Block($"x{j}", size))];
                int[][] cells = Cells(shape);
                Rational[] entries = LowRank(random, shape, cells, rank);
                List<Term> terms = TableFactoring.ToTerms(blocks, Weights.From(entries));
                for (int p = 0; p < cells.Length; p++)
                {
                    var unit = new Assignment([.. blocks.Select((block, j) => (block, (IEnumerable<int>)[cells[p][j]]))]);
                    Assert.Equal(entries[p].CanonicalForm, new Problem(blocks, terms).Evaluate(unit));
                }

                if (shape.Length == 2)
                    Assert.InRange(terms.Count, 0, Math.Min(rank, shape.Min()));
            }
        }
    }

    [Fact]
    public void Blocks_that_do_not_fit_a_table_are_refused()
    {
        Table table = Table.From(new[,] { { 1, 2 }, { 3, 4 } });
        Block x = new("x", 2);
        Assert.Contains("shape", Assert.Throws<ArgumentException>(() => table.ToTerms(x, new Block("y", 3))).Message);
        Assert.Contains("two modes", Assert.Throws<ArgumentException>(() => table.ToTerms(x, x)).Message);
    }

    private static int[][] Cells(int[] shape) =>
        shape.Aggregate(
            new int[][] { [] }, (cells, size) =>
                [.. cells.SelectMany(cell => Enumerable.Range(0, size).Select(k => (int[])[.. cell, k]))]);

    private static Rational[] LowRank(Random random, int[] shape, int[][] cells, int rank)
    {
        long[] sums = new long[cells.Length];
        for (int i = 0; i < rank; i++)
        {
            int[][] factors = [.. shape.Select(size => Enumerable.Range(0, size).Select(_ => random.Next(-9, 10)).ToArray())];
            for (int p = 0; p < cells.Length; p++)
                sums[p] += cells[p].Select((k, j) => factors[j][k]).Aggregate(1L, (a, b) => a * b);
        }

        return [.. sums.Select(sum => new Rational(sum, 6))];
    }
}
