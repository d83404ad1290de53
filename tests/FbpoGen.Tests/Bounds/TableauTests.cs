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
}
