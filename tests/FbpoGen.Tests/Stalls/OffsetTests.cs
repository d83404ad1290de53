using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Stalls.TiedProblems;

namespace FbpoGen.Tests.Stalls;

/// <summary>An offset that cancels between terms is gone after presolve, and the optimum is the same.</summary>
public class OffsetTests
{
    private const long Epoch = 1_700_000_000;

    /// <summary>For each chosen pair, 360² less the squared distance of their timestamps.</summary>
    internal static Problem CloseInTime(int size, BigInteger offset, int? exactly = null, int seed = 1)
    {
        var random = new Random(seed);
        CountLimit[] limits = exactly is { } count ? [CountLimit.Exactly(count)] : [];
        Block x = new("x", size) { Limits = limits }, y = new("y", size) { Limits = limits };
        BigInteger[] Stamps() => [.. Enumerable.Range(0, size).Select(_ => offset + random.Next(3600))];
        (BigInteger[] t, BigInteger[] s) = (Stamps(), Stamps());
        (Factor first, Factor last) = (On(x, k => 360 * 360 - t[k] * t[k]), On(y, k => -s[k] * s[k]));
        var middle = new Term(2, On(x, k => t[k]), On(y, k => s[k]));

        // One who knows the counts writes them as numbers, and then the offset cancels only within the limits.
        return exactly is { } known
            ? new Problem([x, y], [new Term(known, first), middle, new Term(known, last)])
            : new Problem([x, y], [new Term(first, On(y, _ => 1)), middle, new Term(On(x, _ => 1), last)]);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(1, 30)]
    [InlineData(1_000_000_000, null)]
    public void Timestamps_are_proved_as_they_are_without_their_offset(long scale, int? exactly)
    {
        Problem shifted = CloseInTime(300, (BigInteger)scale * Epoch, exactly);
        Assert.All(Problems.PartsOf(shifted), part => Assert.InRange(IntegerVector.BitLengthOf(part.IntervalBound()), 0, 48));

        Solution solution = shifted.Solve();

        Assert.Equal((SolveStatus.Optimal, CloseInTime(300, 0, exactly).Solve().ExactValue), (solution.Status, solution.ExactValue));
        Assert.InRange(solution.Statistics.Nodes, 0, 20_000);
    }

    [Fact]
    public void Products_of_differences_have_the_optimum_of_brute_force()
    {
        int rewritten = 0;
        for (int seed = 0; seed < 150 * Problems.Scale; seed++)
        {
            Problem problem = Differences(seed);
            Assert.Equal((seed, BruteForce.Optimum(problem)!.Value), (seed, problem.Solve().ExactValue));
            var draft = new Draft(problem.Linked[0], problem.Sense);
            rewritten += Cancellation.Remove([.. draft.Terms], Bounds.Exactly.Never) is null ? 0 : 1;
        }

        Assert.InRange(rewritten, 75, int.MaxValue);
    }

    [Fact]
    public void A_reduced_basis_is_short_and_gives_back_each_vector()
    {
        var random = new Random(1);
        for (int rank = 1; rank <= 6; rank++)
        {
            long[] points = [.. Enumerable.Range(0, 20).Select(_ => Epoch + random.Next(100))];
            IntegerVector[] powers =
                [.. Enumerable.Range(0, rank).Reverse().Select(k => IntegerVector.Own([.. points.Select(t => BigInteger.Pow(t, k))]))];

            var lattice = new LatticeBasis(powers, poll: () => { });

            Assert.All(lattice.Vectors, vector => Assert.InRange(vector.BitLength, 1, 7 * rank));
            for (int given = 0; given < rank; given++)
            {
                BigInteger[] shares = Array.ConvertAll(Indices.Below(rank), reduced => lattice.Share(reduced, given));
                Assert.Equal(powers[given], IntegerVector.Combine(lattice.Vectors, shares));
            }
        }
    }

    // A product of differences between two or three blocks' timestamps, multiplied out. It may have constants, limits and a square.
    private static Problem Differences(int seed)
    {
        var random = new Random(seed);
        Block NextBlock(int j) => new($"b{j}", random.Next(2, 6), random.Next(4) == 0 ? Domain.Spin : Domain.Binary)
        {
            Limits = random.Next(3) == 0 ? [CountLimit.Exactly(random.Next(1, 3))] : [],
            Required = random.Next(4) == 0 ? [0] : [],
        };
        Block[] blocks = [.. Enumerable.Range(0, 2 + seed % 2).Select(NextBlock)];
        long[][] stamps =
            Array.ConvertAll(blocks, block => Enumerable.Range(0, block.Size).Select(_ => Epoch + random.Next(50)).ToArray());
        Term Product(Rational coefficient, params int[] powers) =>
            new(coefficient, [.. blocks.Select((block, j) => On(block, k => BigInteger.Pow(stamps[j][k], powers[j])))]);

        // (a − b)(a − c), where c is b if there are two blocks.
        List<Term> terms = blocks.Length == 2
            ? [Product(1, 2, 0), Product(-2, 1, 1), Product(1, 0, 2)]
            : [Product(1, 2, 0, 0), Product(-1, 1, 1, 0), Product(-1, 1, 0, 1), Product(1, 0, 1, 1)];
        terms.Add(Product(new Rational(-random.Next(900), 7), 0, 0, 0));
        Sense sense = seed % 3 == 0 ? Sense.Minimize : Sense.Maximize;
        Factor squared = On(blocks[0], _ => random.Next(-9, 10));
        if (seed % 5 == 0)
            terms.Add(new Term(sense == Sense.Maximize ? 3 : -3, squared, squared));
        return new Problem(blocks, terms, sense);
    }
}
