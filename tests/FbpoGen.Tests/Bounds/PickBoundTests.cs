using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Methods;
using FbpoGen.Methods.Picking;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Methods;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>The error terms of Pick, against exact arithmetic.</summary>
public class PickBoundTests
{
    [Fact]
    public void The_other_block_s_best_is_bounded_where_an_item_is_taken_many_times()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10; trial++)
        {
            SpinImage image = SpinImage.Of(SampleImage.Part(random, [3, 12], terms: 4, bits: 60), Never);
            AssertBoundsHold(image, image, times: 50);
        }
    }

    [Fact]
    public void On_a_fitted_table_the_bound_includes_the_remainder()
    {
        Problem problem = HighRankProblems.OfTable(HighRankProblems.Rounded([30, 30], 2, decimals: 4, seed: 1), Domain.Binary);
        var part = new PreparedPart(Problems.PartsOf(problem)[0]);
        AssertBoundsHold(part.Image(Never), part.Fitted(Never), times: 1);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(7, 1)]
    [InlineData(7, 2)]
    public void The_best_sum_is_rounded_up(int? most, int groups)
    {
        const int Size = 40;
        var range = new CountRange(0, most ?? Size);
        GroupLimits? limits = most is null
            ? null
            : GroupLimits.Tightened(
                [.. Enumerable.Range(0, Size).Select(k => k % groups)], [.. Enumerable.Repeat(range, groups)], range);
        var sum = new BestSum(limits, Size, SampleImage.Kernels);
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            double[] gains = Array.ConvertAll(random.Vector(Size), gain => gain / 3);
            Rational best = Of([.. gains.Where(gain => gain > 0).OrderDescending().Take(range.Most)]).Sum();
            AssertAtMost(best, Of(sum.Bound(gains, gains, times: 0)));
        }
    }

    [Fact]
    public void A_sum_of_scores_is_at_least_the_exact_mean()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            double[] repeated = random.Vector(3);
            (double start, double[] extras) = LinearBound.Of(random.NextDouble(), repeated, places: 3);
            AssertAtMost(Of(repeated).Sum() / 3, Of(extras.Aggregate(start, (sum, extra) => sum + extra)));
        }
    }

    private static void AssertBoundsHold(SpinImage plain, SpinImage bounding, int times)
    {
        IntegerProblem part = plain.Problem;
        var block = new PickedBlock(part, 0);
        var rest = new LinearRest(new PickTable(bounding, block, SampleImage.Kernels, Never), block, plain, Never);
        double[] bounds = new double[block.Size];
        var incumbent = new Incumbent(plain, new TaskOrder(0, [], new Subtask([], 1), 0, Goal.Optimum, 0));
        rest.Bound(Bits.Empty(block.Size), Indices.Below(block.Size), times, bounds, incumbent);
        for (int item = 0; item < block.Size; item++)
        {
            BigInteger[] scales = Array.ConvertAll(
                part.Terms, term => term.Coefficient * (term.Factors[0]!.Constant + times * term.Factors[0]!.Weights[item]));
            BigInteger Total(Func<IntegerForm, BigInteger> entry) =>
                part.Terms.Zip(scales, (term, scale) => scale * entry(term.Factors[1]!)).Aggregate(BigInteger.Add);
            BigInteger best = Enumerable.Range(0, part.Blocks[1].Size)
                .Aggregate(Total(form => form.Constant), (sum, k) => sum + BigInteger.Max(0, Total(form => form.Weights[k])));
            AssertAtMost(plain.Scaled(best), Of(bounds[item]));
        }
    }
}
