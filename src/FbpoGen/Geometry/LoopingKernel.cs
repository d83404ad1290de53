using System.Runtime.CompilerServices;
using FbpoGen.Arrangements;
using FbpoGen.CompilerServices;

namespace FbpoGen.Geometry;

/// <summary>The kernel for any dimension.</summary>
internal readonly struct LoopingKernel : IKernel
{
    public static int Dimension => 0;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double DotOfDifferences(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, ReadOnlySpan<double> d)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (c[i] - d[i]);
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a)
    {
        double sum = 0;
        foreach (double entry in a)
            sum += Math.Abs(entry);
        return sum;
    }

    public static void Scale(double scale, ReadOnlySpan<double> a, Span<double> result)
    {
        for (int i = 0; i < a.Length; i++)
            result[i] = scale * a[i];
    }

    public static void AddScaled(ReadOnlySpan<double> a, double scale, ReadOnlySpan<double> b, Span<double> result)
    {
        for (int i = 0; i < a.Length; i++)
            result[i] = a[i] + scale * b[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddVertex<TLanes>(ReadOnlySpan<TLanes> tiles, ReadOnlySpan<double> direction, Span<double> vertex)
        where TLanes : struct, ILanes<TLanes>
    {
        // Masks for a run of tiles first, so that each coordinate can then be summed in a register.
        const int Run = 32;
        var masks = default(Masks<TLanes>);
        for (int dimension = direction.Length; !tiles.IsEmpty; tiles = tiles[Math.Min(tiles.Length, Run * dimension)..])
        {
            int count = Math.Min(Run, tiles.Length / dimension);
            for (int k = 0; k < count; k++)
                masks[k] = TLanes.IsPositive(Gain(tiles.Slice(k * dimension, dimension), direction));
            for (int i = 0; i < dimension; i++)
            {
                TLanes sum = default;
                for (int k = 0; k < count; k++)
                    sum = TLanes.AddWhere(masks[k], sum, tiles[k * dimension + i]);
                vertex[i] += TLanes.Sum(sum);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gains<TLanes>(ReadOnlySpan<TLanes> tiles, ReadOnlySpan<double> direction, Span<TLanes> gains)
        where TLanes : struct, ILanes<TLanes>
    {
        for (int k = 0; k < gains.Length; k++)
            gains[k] = Gain(tiles.Slice(k * direction.Length, direction.Length), direction);
    }

    public static void Eliminate(
        ReadOnlySpan<double> rows, ReadOnlySpan<double> pivot, int column, double divisor, Span<double> result) =>
        LoopingArrangementKernel.Eliminate(rows, pivot, column, divisor, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Gain<TLanes>(ReadOnlySpan<TLanes> tile, ReadOnlySpan<double> direction)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes gain = default;
        for (int i = 0; i < tile.Length; i++)
            gain = TLanes.MultiplyAdd(tile[i], TLanes.Broadcast(direction[i]), gain);
        return gain;
    }

    [InlineArray(32)]
    private struct Masks<TLanes>
    {
        private TLanes _first;
    }
}
