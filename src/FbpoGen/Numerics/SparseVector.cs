using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>Some entries of a vector, in rising order of their indices. The others are zero.</summary>
internal sealed record SparseVector(int[] Indices, double[] Values)
{
    // Not public, or the record would print it, and NativeAOT reports that a span cannot be boxed.
    internal SparseSpan All => new(Indices, Values);

    /// <summary>The entries whose indices are from one number up to, but not including, another.</summary>
    public SparseSpan Between(int first, int end)
    {
        static int PlaceOf(int[] indices, int index)
        {
            int found = Array.BinarySearch(indices, index);
            return found < 0 ? ~found : found;
        }

        Range places = PlaceOf(Indices, first)..PlaceOf(Indices, end);
        return new SparseSpan(Indices.AsSpan(places), Values.AsSpan(places));
    }
}

/// <summary>A view of some entries of a vector.</summary>
internal readonly ref struct SparseSpan(ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
{
    public ReadOnlySpan<int> Indices { get; } = indices;

    public ReadOnlySpan<double> Values { get; } = values;

    public int Length => Indices.Length;

    private bool HasNoGap => Length >= 8 && Indices[^1] - Indices[0] == Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Dot(ReadOnlySpan<double> point)
    {
        if (HasNoGap)
            return Doubles.Dot(Values, point[Indices[0]..]);
        double sum = 0;
        for (int k = 0; k < Indices.Length; k++)
            sum += Values[k] * point[Indices[k]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sum, double scale)
    {
        if (HasNoGap)
        {
            Doubles.AddScaled(sum.Slice(Indices[0], Length), Values, scale);
            return;
        }

        for (int k = 0; k < Indices.Length; k++)
            sum[Indices[k]] += Values[k] * scale;
    }
}
