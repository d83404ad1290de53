using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using Rationals;

namespace FbpoGen.Tests.Applications;

/// <summary>The form that a table keeps when it is too large to be dense, tried on small tables against their dense form.</summary>
public class SparseTableTests
{
    [Fact]
    public void Entries_are_found_picked_and_transposed_as_in_the_dense_form()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            SparseTable sparse = RandomTable(new Random(seed), order: 2, missing: [0]);
            int[] rows = [sparse.Shape[0] - 1, 0];
            AssertSame(sparse.ToDense(), sparse);
            AssertSame(sparse.ToDense().Transposed(), sparse.Transposed());
            AssertSame(sparse.ToDense().Pick(0, rows), sparse.Pick(0, rows));
            AssertSame(sparse.ToDense().WithZeroForMissing(), sparse.WithZeroForMissing());
        }
    }

    [Fact]
    public void Its_optima_are_those_of_the_dense_form()
    {
        Func<Table, SolveResult>[] solves =
        [
            table => Patterns.MaxSumSubmatrix(table),
            table => Patterns.CutNorm(table),
            table => Bell.LocalBound(table),
            table => Bell.LocalBound(table, new BellNotation { HasMarginals = true, Sense = Sense.Minimize }),
            table => Bell.LocalBound(table, new BellNotation { HasMarginals = true, Domain = Domain.Binary }),
        ];
        Domain[] domains = [Domain.Binary, Domain.Binary, Domain.Spin, Domain.Spin, Domain.Binary];
        for (int seed = 0; seed < 60; seed++)
        {
            SparseTable sparse = RandomTable(new Random(seed), order: 1 + seed % 3, missing: []);
            foreach ((Func<Table, SolveResult> solve, Domain domain) in solves.Zip(domains))
            {
                SolveResult found = solve(new Table(sparse));
                Assert.Equal((SolveStatus.Optimal, solve(new Table(sparse.ToDense())).ExactValue), (found.Status, found.ExactValue));
                Assert.Equal(Rational.Abs(found.ExactValue), Rational.Abs(sparse.ToDense().Evaluate(found.Outcome.Chosen, domain)));
            }
        }
    }

    [Fact]
    public void A_table_stays_sparse_when_it_must()
    {
        const int Size = 6000;
        Table diagonal =
            Table.FromSparse([Size, Size], Enumerable.Range(0, Size).Select(k => (new[] { k, k }, (Rational)(k % 2 - 0.5m))));
        Assert.IsType<SparseTable>(diagonal.Core);
        Assert.Equal((new Rational(1, 2), Rational.Zero), (diagonal[5999, 5999], diagonal[3, 4]));
        Assert.Equal(Size / 4, Patterns.MaxSumSubmatrix(diagonal).Value);
    }

    private static SparseTable RandomTable(Random random, int order, int[] missing)
    {
        int[] shape = [.. Enumerable.Range(0, order).Select(_ => random.Next(2, 5))];
        int count = random.Next(1, 14);
        int[][] indices = Array.ConvertAll(shape, size => Enumerable.Range(0, count).Select(_ => random.Next(size)).ToArray());
        return SparseTable.Of(shape, indices, Weights.From(indices[0].Select(_ => new Rational(random.Next(-9, 10), 2))), missing);
    }

    private static void AssertSame(DenseTable expected, SparseTable actual)
    {
        Assert.Equal(expected.Shape, actual.Shape);
        for (int row = 0; row < expected.Shape[0]; row++)
        {
            for (int column = 0; column < expected.Shape[1]; column++)
                Assert.Equal(expected.EntryAt([row, column]), actual.EntryAt([row, column]));
        }
    }
}
