using System.Numerics;
using FbpoGen.Arrangements;
using FbpoGen.Numerics;

namespace FbpoGen.Tests.Bounds;

public class TableauTests
{
    [Fact]
    public void An_entry_that_rounds_to_zero_keeps_its_sign()
    {
        BigInteger huge = BigInteger.One << 3000;
        var tableau = new Tableau([IntegerVector.Own([huge, BigInteger.MinusOne]), IntegerVector.Own([huge, huge])], 2);
        Assert.Equal((0, -1), (tableau.Estimate(1, 0), tableau.Sign(1, 0)));
    }

    [Fact]
    public void Rows_that_are_parallel_only_in_exact_arithmetic_are_found_to_be()
    {
        // The first pivot leaves exact entries of about 50 bits, so the second is the first step that rounds.
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            long[] Row(int bits) => [.. Enumerable.Range(0, 4).Select(_ => random.NextInt64(-1L << bits, 1L << bits))];
            long[] first = Row(24), second = Row(24), small = Row(3);
            long[][] rows = [first, second, small, [.. small.Zip(second, (a, b) => a + b)]];
            var host = new WalkHost();
            var once = new Tableau(new Tableau([.. Enumerable.Range(0, 4).Select(j => Column(rows, j))], 4), host);
            once.Pivot(0, 0);
            var twice = new Tableau(once, host);
            twice.Pivot(1, 1);
            Assert.Equal(0, twice.CrossSign(2, 3, 2, 3));
        }
    }

    private static IntegerVector Column(long[][] rows, int j) => IntegerVector.Own(Array.ConvertAll(rows, row => row[j]));
}
