using System.Numerics;
using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>Arithmetic on runs of doubles.</summary>
internal static class Doubles
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Vector<double> sums = default;
        int k = 0;
        for (; k <= first.Length - Vector<double>.Count; k += Vector<double>.Count)
            sums += new Vector<double>(first[k..]) * new Vector<double>(second[k..]);
        double sum = Vector.Sum(sums);
        for (; k < first.Length; k++)
            sum += first[k] * second[k];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values));

    /// <summary>Σ |values[k]| × weights[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double DotOfMagnitudes(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Vector<double> sums = default;
        int k = 0;
        for (; k <= values.Length - Vector<double>.Count; k += Vector<double>.Count)
            sums += Vector.Abs(new Vector<double>(values[k..])) * new Vector<double>(weights[k..]);
        double sum = Vector.Sum(sums);
        for (; k < values.Length; k++)
            sum += Math.Abs(values[k]) * weights[k];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfMagnitudes(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        int k = 0;
        for (; k <= values.Length - Vector<double>.Count; k += Vector<double>.Count)
            sums += Vector.Abs(new Vector<double>(values[k..]));
        double sum = Vector.Sum(sums);
        for (; k < values.Length; k++)
            sum += Math.Abs(values[k]);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, ReadOnlySpan<double> values, double scale)
    {
        int k = 0;
        for (; k <= sum.Length - Vector<double>.Count; k += Vector<double>.Count)
            (new Vector<double>(sum[k..]) + new Vector<double>(values[k..]) * scale).CopyTo(sum[k..]);
        for (; k < sum.Length; k++)
            sum[k] += values[k] * scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaledMagnitudes(Span<double> sum, ReadOnlySpan<double> values, double scale)
    {
        int k = 0;
        for (; k <= sum.Length - Vector<double>.Count; k += Vector<double>.Count)
            (new Vector<double>(sum[k..]) + Vector.Abs(new Vector<double>(values[k..])) * scale).CopyTo(sum[k..]);
        for (; k < sum.Length; k++)
            sum[k] += Math.Abs(values[k]) * scale;
    }

    /// <summary>Writes first − second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(Span<double> target, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        int k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
            (new Vector<double>(first[k..]) - new Vector<double>(second[k..])).CopyTo(target[k..]);
        for (; k < target.Length; k++)
            target[k] = first[k] - second[k];
    }

    /// <summary>Writes the reciprocal of each value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert(Span<double> target, ReadOnlySpan<double> values)
    {
        int k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
            (Vector<double>.One / new Vector<double>(values[k..])).CopyTo(target[k..]);
        for (; k < target.Length; k++)
            target[k] = 1 / values[k];
    }

    /// <summary>Writes the values at some indices.</summary>
    public static void Pick(Span<double> target, ReadOnlySpan<double> values, ReadOnlySpan<int> indices)
    {
        for (int k = 0; k < indices.Length; k++)
            target[k] = values[indices[k]];
    }

    /// <summary>Replaces each positive value by 1, and every other by −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ReplaceBySigns(Span<double> values)
    {
        Vector<double> one = Vector<double>.One;
        int k = 0;
        for (; k <= values.Length - Vector<double>.Count; k += Vector<double>.Count)
            Vector.ConditionalSelect(Vector.GreaterThan(new Vector<double>(values[k..]), default), one, -one).CopyTo(values[k..]);
        for (; k < values.Length; k++)
            values[k] = values[k] > 0 ? 1 : -1;
    }

    /// <summary>Writes each value times the scale. The target may be the values themselves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> target, ReadOnlySpan<double> values, double scale)
    {
        int k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
            (new Vector<double>(values[k..]) * scale).CopyTo(target[k..]);
        for (; k < target.Length; k++)
            target[k] = values[k] * scale;
    }
}
