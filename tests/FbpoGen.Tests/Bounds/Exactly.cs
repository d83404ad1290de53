using FbpoGen.CompilerServices;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Tests.Bounds;

/// <summary>Exact arithmetic on doubles, to check error bounds against.</summary>
internal static class Exactly
{
    public static StopSignal Never => StopSignal.Never;

    public static Rational Of(double value) => Exact.FromDouble(value);

    public static Rational[] Of(ReadOnlySpan<double> values) => Array.ConvertAll(values.ToArray(), Of);

    public static Rational Sum(this IEnumerable<Rational> values) =>
        values.Aggregate(Rational.Zero, (sum, value) => Exact.Reduce(sum + value));

    public static Rational Dot(IEnumerable<Rational> a, IEnumerable<Rational> b) => a.Zip(b, (x, y) => x * y).Sum();

    public static Rational[] Plus(this Rational[] a, Rational[] b, int times = 1) =>
        [.. a.Zip(b, (x, y) => Exact.Reduce(x + times * y))];

    public static Rational[] Times(this Matrix matrix, Rational[] vector) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(i => Dot(Of(matrix[i]), vector))];

    public static Rational[] TransposeTimes(this Matrix matrix, Rational[] vector) =>
        [.. Enumerable.Range(0, matrix.Columns).Select(j => vector.Select((entry, i) => Of(matrix[i, j]) * entry).Sum())];

    public static Rational Square(Rational[] a) => Dot(a, a);

    public static void AssertAtMost(Rational smaller, Rational larger) =>
        Assert.True(Exact.Reduce(larger - smaller).Sign >= 0, $"The bound misses by {Exact.ToDouble(smaller - larger)}.");

    public static Rational Norm(IEnumerable<Rational> a) => a.Select(Rational.Abs).Sum();

    public static Rational PowerOfTwo(int exponent) => Rational.Pow(2, exponent);

    public static void AssertWithin(Rational truth, double computed, double radius) =>
        Assert.True(
            Rational.Abs(truth - Of(computed)) <= Of(radius),
            $"{computed} ± {radius} misses by {Exact.ToDouble(truth - Of(computed))}.");

    public static void AssertHolds(Ball ball, Rational truth) => AssertWithin(truth, ball.Middle, ball.Radius);

    public static double[] Vector(this Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => 2 * random.NextDouble() - 1)];
}
