using FbpoGen.Images;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Planning;
using FbpoGen.Tests.Methods;
using FbpoGen.Tests.Solving;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>The errors of a <see cref="SpinImage"/> and of its remainders, against exact arithmetic.</summary>
public class SpinImageTests
{
    /// <summary>
    /// Long weights on many items err through the grid, and short ones in long products only through the arithmetic.
    /// </summary>
    [Theory]
    [InlineData(new[] { 3000, 3000 }, 1, 60)]
    [InlineData(new[] { 6, 6, 6, 6 }, 3, 30)]
    public void Values_and_gains_are_within_the_errors(int[] sizes, int terms, int bits)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 6; trial++)
            AssertWithinErrors(SpinImage.Of(SampleImage.Part(random, sizes, terms, bits, isPositive: true), Never), random);
    }

    [Fact]
    public void A_heavy_item_s_gain_errs_with_the_other_block_s_forms()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 6; trial++)
            AssertWithinErrors(SpinImage.Of(SampleImage.Part(random, [1, 20_000], 1, 60, isPositive: true), Never), random);
    }

    [Theory]
    [InlineData(null, 26, 3000)]
    [InlineData(3, 30, 40)]
    public void A_fitted_table_is_within_the_errors_and_its_remainder(int? decimals, int rows, int columns)
    {
        Problem problem = HighRankProblems.OfTable(HighRankProblems.Rounded([rows, columns], 1, decimals, seed: 1), Domain.Binary);
        SpinImage image = new PreparedPart(Problems.PartsOf(problem)[0]).Fitted(Never);
        Assert.Single(image.Remainders);
        var random = new Random(3);
        for (int trial = 0; trial < 6; trial++)
            AssertWithinErrors(image, random);
    }

    [Fact]
    public void An_image_with_other_products_keeps_the_errors_of_its_source()
    {
        var random = new Random(4);
        SpinImage source = SpinImage.Of(SampleImage.Part(random, [20_000, 20_000], 1, 60, isPositive: true), Never);
        for (int trial = 0; trial < 6; trial++)
            AssertWithinErrors(source.WithProducts(source.Products(), [], Never), random);
    }

    [Fact]
    public void A_remainder_covers_what_its_sums_lose()
    {
        // With the first mode fixed, the first column adds up to 0 in doubles.
        var remainder = new Remainder(new FloatTable([3, 2], [1, 0, 1e-20, 0, -1, 0]), blocks: [0, 1], shared: []);
        double[][] gainErrors = [new double[2], new double[1]];
        Assert.InRange(remainder.Bound([[1, 1], [0]], gainErrors), 1e-20, 1e-14);
        Assert.InRange(gainErrors[1][0], 1e-20, 1e-14);
    }

    [Fact]
    public void A_remainder_shrinks_as_items_are_fixed_and_reaches_the_gains_of_a_shared_factor()
    {
        var remainder = new Remainder(new FloatTable([3, 2], [4, 1, -3, 1, 0, 0]), blocks: [0, 1], shared: [(2, [0.5, -0.25])]);
        static double[][] Zeros() => [new double[2], new double[1], new double[2]];
        double[][] gainErrors = Zeros();
        Assert.Equal(9, remainder.Bound([[0, 0], [0], [0, 0]], Zeros()), tolerance: 1e-4);
        Assert.Equal(3, remainder.Bound([[1, 1], [0], [0, 0]], gainErrors), tolerance: 1e-4);
        Assert.Equal([0, 0, 1, 1.5, 0.75], gainErrors.SelectMany(errors => errors).Select(error => Math.Round(error, 4)));
    }

    // One item in each block is free, so the remainders are nearly as tight as they get.
    private static void AssertWithinErrors(SpinImage image, Random random)
    {
        sbyte[][] spins = image.Spins(random), mostlyFixed = [.. spins.Select(block => (sbyte[])[0, .. block[1..]])];
        var model = new RelaxModel(image, new RelaxLayout([], []), SampleImage.Kernels, Never);
        (double valueError, double[][] gainErrors) = model.ErrorsWith(mostlyFixed);
        double[] point = image.Point(spins);
        AssertWithin(image.TrueValue(spins), image.Value(point), valueError);
        for (int block = 0; block < spins.Length; block++)
        {
            double[] gains = image.Gains(point, block);
            for (int item = 0; item < (image.Remainders is [] ? Math.Min(20, gains.Length) : 1); item++)
                AssertWithin(image.TrueGain(spins, block, item), gains[item], gainErrors[block][item]);
        }
    }
}
