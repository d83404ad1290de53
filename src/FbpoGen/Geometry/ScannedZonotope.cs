using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Geometry;

/// <summary>
/// A block without limits whose items are all read for every direction. A ray's signs alternate: surely gains, may gain.
/// </summary>
internal sealed class ScannedZonotope<TKernel, TLanes, TSingles>(ItemTiles items, CoarseTiles? coarse)
    : Zonotope(items, cost: 20 + (long)items.Slots * items.Dimension / 24)
    where TKernel : struct, IKernel
    where TLanes : struct, ILanes<TLanes>
    where TSingles : struct, ILanes<TSingles>
{
    private readonly double[] _scaled = new double[items.Dimension];
    private readonly double[] _gains = new double[items.Slots];

    // Each lane sums its own items, then the lanes are summed, and the looping kernel adds once more for each run of 32.
    private readonly int _additions = 2 * items.Slots / (int)items.Width + 8;

    public override int SignWords => 2 * Bits.WordsFor(Items.Slots);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Ball QuickSupport(ReadOnlySpan<double> direction, double slack, Span<double> vertex)
    {
        if (coarse is null)
            return Support(direction, slack, vertex);
        Span<double> scaled = Vectors<TKernel>.Row(_scaled, 0, _scaled.Length);
        direction = direction[..scaled.Length];
        vertex = vertex[..scaled.Length];
        double norm = TKernel.Norm(direction);
        TKernel.Scale(1 / norm, direction, scaled);
        vertex.Clear();
        coarse.AddVertex<TKernel, TSingles>(scaled, vertex);
        Ball height = Height<TKernel>(direction, slack, vertex, Items.TotalMass, _additions);
        return new Ball(height.Middle, height.Radius + coarse.Error * norm);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Ball Support(ReadOnlySpan<double> direction, double slack, Span<double> vertex)
    {
        vertex[..Vectors<TKernel>.Length(vertex.Length)].Clear();
        TKernel.AddVertex(Items.Tiles<TLanes>(0, Items.Slots), direction, vertex);
        return Height<TKernel>(direction, slack, vertex, Items.TotalMass, _additions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Ball Describe(Ray ray, double slack)
    {
        Support(ray.Direction, slack, ray.Vertex);
        TKernel.Gains(Items.Tiles<TLanes>(0, Items.Slots), ray.Direction, MemoryMarshal.Cast<double, TLanes>(_gains.AsSpan()));
        double error = GainError(TKernel.Norm(ray.Direction), slack);
        TLanes mass = default;
        for (int start = 0, word = 0; start < _gains.Length; start += 64, word += 2)
        {
            int count = Math.Min(64, _gains.Length - start);
            (ray.Signs[word], ray.Signs[word + 1]) =
                Signs(_gains.AsSpan(start, count), Items.Masses.AsSpan(start, count), error, ref mass);
        }

        return Height<TKernel>(ray.Direction, slack, ray.Vertex, TLanes.Sum(mass), _additions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int CountOpen(Ray[] rays, int enough)
    {
        int count = 0;
        for (int word = 0, words = rays[0].Signs.Length / 2; word < words && count < enough; word++)
            count += BitOperations.PopCount(Combine(rays, word).Open);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Classify(Ray[] rays, double slack, ulong[] chosen, List<int> open)
    {
        for (int word = 0; word < chosen.Length; word++)
        {
            (chosen[word], ulong doubtful) = Combine(rays, word);
            for (; doubtful != 0; doubtful &= doubtful - 1)
                open.Add(64 * word + BitOperations.TrailingZeroCount(doubtful));
        }
    }

    // A gain is linear in the direction, so a sign that it has on every ray is its sign on the whole cone.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Chosen, ulong Open) Combine(Ray[] rays, int word)
    {
        ulong surely = ulong.MaxValue, maybe = 0;
        foreach (Ray ray in rays)
        {
            surely &= ray.Signs[2 * word];
            maybe |= ray.Signs[2 * word + 1];
        }

        return (surely, maybe & ~surely);
    }
}
