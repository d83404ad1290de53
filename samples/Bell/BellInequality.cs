using FbpoGen;

namespace Bell;

/// <summary>
/// The local bound of the Bell inequality whose coefficients are the dot products of the two parties' measurement directions:
/// the most that answers of +1 or −1, fixed in advance for each direction, can score.
/// </summary>
[FactorizedProblem]
public partial class BellInequality
{
    [Block]
    public required double[][] Alice { get; init; }

    [Block]
    public required double[][] Bob { get; init; }

    [Term(Repeat = 4)]
    private static double Correlation(Selection<double[]> alice, Selection<double[]> bob, int k) =>
        alice.SignedSum(v => v[k]) * bob.SignedSum(v => v[k]);
}
