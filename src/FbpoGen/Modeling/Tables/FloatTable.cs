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

    public FloatTable Copy() => new(shape, [.. entries]);

    /// <summary>The sum of the mode's slices, each times its weight.</summary>
    public FloatTable Contract(int mode, double[] weights)
    {
        var view = new Unfolding(shape, mode);
        double[] sum = new double[view.Before * view.After];
        for (int before = 0; before < view.Before; before++)
        {
            if (view.After == 1)
                sum[before] = Doubles.Dot(weights, entries.AsSpan(before * view.Size, view.Size));
            for (int k = 0; k < view.Size && view.After > 1; k++)
                Doubles.AddScaled(sum.AsSpan(before * view.After, view.After), Run(view, before, k), weights[k]);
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
                Doubles.AddScaled(products, entries.AsSpan(before * view.Size, view.Size), slice.Entries[before]);
            for (int k = 0; k < view.Size && view.After > 1; k++)
                products[k] += Doubles.Dot(Run(view, before, k), slice.Entries.AsSpan(before * view.After, view.After));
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
                Doubles.AddScaled(entries.AsSpan(before * view.Size, view.Size), weights, sign * slice.Entries[before]);
            for (int k = 0; k < view.Size && view.After > 1; k++)
                Doubles.AddScaled(Run(view, before, k), slice.Entries.AsSpan(before * view.After, view.After), sign * weights[k]);
        }
    }

    /// <summary>Adds a scale times the outer product of one vector for each mode. Zeros cost nothing.</summary>
    public void AddProduct(double scale, double[][] vectors) =>
        AddProduct(entries, scale, vectors, Array.ConvertAll(vectors, NonZeros));

    /// <summary>The table at no more than so many evenly spaced indices of each mode, the first and the last among them.</summary>
    public FloatTable Sample(int side)
    {
        int[] sides = Array.ConvertAll(shape, size => Math.Min(size, side)), positions = [0];
        for (int mode = 0; mode < shape.Length; mode++)
        {
            (long size, int kept) = (shape[mode], sides[mode]);
            int[] indices = Array.ConvertAll(Indices.Below(kept), k => (int)(k * (size - 1) / Math.Max(1, kept - 1)));
            positions = [.. positions.SelectMany(position => indices.Select(k => (int)(position * size + k)))];
        }

        return new FloatTable(sides, Array.ConvertAll(positions, position => entries[position]));
    }

    /// <summary>The entries that have the given index in a mode, and the given place among the modes before it.</summary>
    public Span<double> Run(Unfolding view, int before, int k) => entries.AsSpan((before * view.Size + k) * view.After, view.After);

    private static int[] NonZeros(double[] vector) => Array.FindAll(Indices.Below(vector.Length), k => vector[k] != 0);

    private static void AddProduct(Span<double> target, double scale, ReadOnlySpan<double[]> vectors, ReadOnlySpan<int[]> nonZeros)
    {
        double[] first = vectors[0];
        int length = target.Length / first.Length;
        if (vectors.Length > 1)
        {
            foreach (int k in nonZeros[0])
                AddProduct(target.Slice(k * length, length), scale * first[k], vectors[1..], nonZeros[1..]);
        }
        else if (8 * nonZeros[0].Length > first.Length)
        {
            Doubles.AddScaled(target, first, scale);
        }
        else
        {
            foreach (int k in nonZeros[0])
                target[k] += scale * first[k];
        }
    }
}
