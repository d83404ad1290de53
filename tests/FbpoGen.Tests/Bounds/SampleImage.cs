using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>Seeded parts with their images, and the exact numbers that an image only approximates.</summary>
internal static class SampleImage
{
    public static MatrixKernels Kernels { get; } = MatrixKernels.For(VectorWidths.Widest);

    /// <summary>A sum of products of dense forms whose weights have so many bits.</summary>
    public static IntegerProblem Part(
        Random random, int[] sizes, int terms, int bits, bool isPositive = false, GroupLimits? last = null)
    {
        long Number() => random.NextInt64(isPositive ? 0 : -(1L << bits), 1L << bits);
        IntegerForm Form(int size) => new(IntegerVector.Own(Array.ConvertAll(new int[size], _ => Number())), Number());
        return new IntegerProblem(
            [.. sizes.Select((size, j) => new IntegerBlock($"x{j}", size, j == sizes.Length - 1 ? last : null))],
            [.. Enumerable.Range(0, terms).Select(_ => new IntegerTerm(random.Next(1, 1000), Array.ConvertAll(sizes, Form)))]);
    }

    public static sbyte[][] Spins(this SpinImage image, Random random) =>
        Array.ConvertAll(image.Blocks, block => Array.ConvertAll(new int[block.Size], _ => (sbyte)(2 * random.Next(2) - 1)));

    public static ulong[][] Selections(sbyte[][] spins) => Array.ConvertAll(spins, block => Fixing.Of(block).Chosen);

    /// <summary>A value of the part, on the image's scale.</summary>
    public static Rational Scaled(this SpinImage image, BigInteger value)
    {
        // A unit of the part is a power of two there, and rounding down takes one step from it.
        return value * Of(Math.BitIncrement(image.Scale.RoundDown(1)));
    }

    public static Rational TrueValue(this SpinImage image, sbyte[][] spins) => image.Scaled(image.Problem.Evaluate(Selections(spins)));

    /// <summary>The derivative in one spin, which is half of what it gains from −1 to +1.</summary>
    public static Rational TrueGain(this SpinImage image, sbyte[][] spins, int block, int item)
    {
        sbyte[][] With(sbyte spin) => [.. spins.Select((own, j) => j == block ? [.. own[..item], spin, .. own[(item + 1)..]] : own)];
        return (image.TrueValue(With(1)) - image.TrueValue(With(-1))) / 2;
    }

    /// <summary>The image's forms. The sums are exact in doubles.</summary>
    public static double[] Point(this SpinImage image, sbyte[][] spins) =>
        new Heuristics.Alternation(image, Kernels).PointOf(Selections(spins)).ToArray();

    /// <summary>The image's own objective, without rounding.</summary>
    public static Rational ExactValue(this SpinImage image, Rational[] point) =>
        image.Terms.Select(term => term.Forms.Aggregate(Of(term.Coefficient), (product, form) => product * point[form])).Sum();

    public static double[] Gains(this SpinImage image, double[] point, int block)
    {
        double[] gradient = new double[image.Blocks[block].Forms], gains = new double[image.Blocks[block].Size];
        image.Gradient(point, image.Blocks[block], gradient);
        Kernels.Combine(gains, gradient, image.Blocks[block].Weights);
        return gains;
    }
}
