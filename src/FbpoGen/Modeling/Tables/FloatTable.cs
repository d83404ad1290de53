using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>A row-major table of doubles. A mode that has been summed over stays in the shape, with size 1.</summary>
internal sealed class FloatTable(int[] shape, double[] entries)
{
    public int[] Shape => shape;

    public double[] Entries => entries;

    /// <summary>
    /// The numerators over 2^BitLength, so that all are within ±1. Each is off by at most one unit in the last place.
    /// </summary>
    public static FloatTable Of(DenseTable table)
    {
        IntegerVector numerators = table.Numerators;
        double[] entries = new double[numerators.Length];
        double scale = Math.ScaleB(1.0, -numerators.BitLength);
        for (int p = 0; p < entries.Length; p++)
        {
            entries[p] = numerators.IsSmall ? numerators.Small[p] * scale
                : numerators.BitLength < 1000 ? (double)numerators[p] * scale
                : Exact.ToDouble(numerators[p], 1, -numerators.BitLength);
        }

        return new FloatTable(table.Shape, entries);
    }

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

    public FloatTable Copy() => new(shape, [.. entries]);

    /// <summary>The sum of the mode's slices, each times its weight.</summary>
    public FloatTable Contract(int mode, double[] weights)
    {
        var view = new Unfolding(shape, mode);
        double[] sum = new double[view.Before * view.After];
        for (int before = 0; before < view.Before; before++)
        {
            if (view.After == 1)
                sum[before] = Dot(weights, entries.AsSpan(before * view.Size, view.Size));
            for (int k = 0; k < view.Size && view.After > 1; k++)
                AddScaled(sum.AsSpan(before * view.After, view.After), Run(view, before, k), weights[k]);
        }

        return new FloatTable([.. shape.Select((size, j) => j == mode ? 1 : size)], sum);
    }

    /// <summary>The inner product of each of the mode's slices with one slice.</summary>
    public double[] Correlate(int mode, FloatTable slice)
    {
        var view = new Unfolding(shape, mode);
        double[] products = new double[view.Size];
        for (int before = 0; before < view.Before; before++)
        {
            if (view.After == 1)
                AddScaled(products, entries.AsSpan(before * view.Size, view.Size), slice.Entries[before]);
            for (int k = 0; k < view.Size && view.After > 1; k++)
                products[k] += Dot(Run(view, before, k), slice.Entries.AsSpan(before * view.After, view.After));
        }

        return products;
    }

    /// <summary>
    /// Adds sign × weights[k] × slice to slice k of the mode, with one multiplication and one addition per entry.
    /// </summary>
    public void AddOuter(int mode, double[] weights, FloatTable slice, int sign)
    {
        var view = new Unfolding(shape, mode);
        for (int before = 0; before < view.Before; before++)
        {
            if (view.After == 1)
                AddScaled(entries.AsSpan(before * view.Size, view.Size), weights, sign * slice.Entries[before]);
            for (int k = 0; k < view.Size && view.After > 1; k++)
                AddScaled(Run(view, before, k), slice.Entries.AsSpan(before * view.After, view.After), sign * weights[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(Span<double> sum, ReadOnlySpan<double> values, double scale)
    {
        int k = 0;
        for (; k <= sum.Length - Vector<double>.Count; k += Vector<double>.Count)
            (new Vector<double>(sum[k..]) + new Vector<double>(values[k..]) * scale).CopyTo(sum[k..]);
        for (; k < sum.Length; k++)
            sum[k] += values[k] * scale;
    }

    private Span<double> Run(Unfolding view, int before, int k) =>
        entries.AsSpan((before * view.Size + k) * view.After, view.After);
}
