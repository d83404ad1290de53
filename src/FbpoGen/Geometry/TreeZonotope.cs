using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;

namespace FbpoGen.Geometry;

/// <summary>A large block without limits. Only the leaves that a direction's hyperplane crosses are read.</summary>
internal sealed class TreeZonotope<TKernel, TLanes>(ItemTiles items, DirectionTree tree, int leafSize)
    : Zonotope(items, CostOf(items, leafSize))
    where TKernel : struct, IKernel
    where TLanes : struct, ILanes<TLanes>
{
    private readonly int _dimension = items.Dimension;
    private readonly double[] _magnitudes = new double[items.Dimension * items.Dimension];
    private readonly double[] _gains = new double[64];
    private readonly List<int> _counted = [];

    public override int SignWords => 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Ball Support(ReadOnlySpan<double> direction, double slack, Span<double> vertex)
    {
        direction = direction[..Vectors<TKernel>.Length(_dimension)];
        vertex = vertex[..Vectors<TKernel>.Length(_dimension)];
        vertex.Clear();
        ReadOnlySpan<double> magnitudes = Magnitudes(direction, 0);
        double margin = Margin(GainError(TKernel.Norm(direction), slack)), mass = 0;
        TreeNode[] nodes = tree.Nodes;
        int additions = tree.Additions;
        for (int node = 0; node < nodes.Length;)
        {
            int side = Side(node, direction, magnitudes, margin), next = side == 0 ? node + 1 : nodes[node].Skip;
            if (side >= 0 && next == nodes[node].Skip)
            {
                if (side > 0)
                    TKernel.AddScaled(vertex, 1, Vectors<TKernel>.Row(tree.Sums, node, _dimension), vertex);
                else
                    TKernel.AddVertex(Items.Tiles<TLanes>(nodes[node].Start, nodes[node].Count), direction, vertex);
                mass += tree.Masses[node];
                additions += TKernel.Dimension > 0 ? 1 : 1 + nodes[node].Count / 32;
            }

            node = next;
        }

        return Height<TKernel>(direction, slack, vertex, mass, additions);
    }

    public override Ball Describe(Ray ray, double slack) => Support(ray.Direction, slack, ray.Vertex);

    public override int CountOpen(Ray[] rays, int enough)
    {
        _counted.Clear();
        Classify(rays, 0, [], _counted, enough);
        return _counted.Count;
    }

    public override void Classify(Ray[] rays, double slack, ulong[] chosen, List<int> open)
    {
        Array.Clear(chosen);
        Classify(rays, slack, MemoryMarshal.AsBytes(chosen.AsSpan()), open, int.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Sum(ulong[] chosen, Span<double> point)
    {
        point.Clear();
        double mass = 0;
        int additions = tree.Additions;
        for (int node = 0; node < tree.Nodes.Length;)
        {
            (int start, int count, int skip) = tree.Nodes[node];
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(chosen.AsSpan()).Slice(start / 8, count / 8);
            bool none = !bytes.ContainsAnyExcept((byte)0), all = !none && !bytes.ContainsAnyExcept(byte.MaxValue);
            if (all)
                TKernel.AddScaled(point, 1, Vectors<TKernel>.Row(tree.Sums, node, _dimension), point);
            else if (!none && skip == node + 1)
                AddChosen(chosen, start, count, point);
            if (all || (!none && skip == node + 1))
                (mass, additions) = (mass + tree.Masses[node], additions + 1);
            node = none || all ? skip : node + 1;
        }

        return SumError(additions) * mass;
    }

    // A hyperplane meets a power of the leaves that tends to 1 as the dimension grows.
    private static long CostOf(ItemTiles items, int leafSize) =>
        40 + (long)(60.0 * items.Dimension * Math.Pow((double)items.Slots / leafSize, 1 - 1.0 / Math.Max(1, items.Dimension - 1)));

    // An item's gain over its length is within the box's interval, and its error over its length is at most
    // MassPerLength times the gain error. That factor also dwarfs the rounding of the box test.
    private static double Margin(double gainError) => 2 * DirectionTree.MassPerLength * gainError;

    // A leaf is summed by itself first, so that its items pass through one addition each on the way into the point.
    private void AddChosen(ulong[] chosen, int start, int count, Span<double> point)
    {
        Span<double> partial = _gains.AsSpan(0, _dimension);
        partial.Clear();
        for (int slot = start; slot < start + count; slot++)
            Items.AddTo(partial, slot, chosen[slot >> 6] >> slot & 1);
        TKernel.AddScaled(point, 1, partial, point);
    }

    // Spare slots inside a chosen node are set too. They hold zeros and stand for no item.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Classify(Ray[] rays, double slack, Span<byte> chosen, List<int> open, int enough)
    {
        double error = 0;
        for (int i = 0; i < rays.Length; i++)
            error = Math.Max(error, GainError(TKernel.Norm(Magnitudes(rays[i].Direction, i)), slack));
        for (int node = 0; node < tree.Nodes.Length && open.Count < enough;)
        {
            int sides = 0;
            for (int i = 0; i < rays.Length; i++)
                sides += Side(node, rays[i].Direction, Vectors<TKernel>.Row(_magnitudes, i, _dimension), Margin(error));
            (int start, int count, int skip) = tree.Nodes[node];
            if (sides == rays.Length && !chosen.IsEmpty)
                chosen.Slice(start / 8, count / 8).Fill(byte.MaxValue);
            bool crossed = Math.Abs(sides) < rays.Length;
            for (int run = start; crossed && skip == node + 1 && run < start + count; run += 64)
                ClassifyRun(rays, error, run, Math.Min(64, start + count - run), chosen, open);
            node = crossed ? node + 1 : skip;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClassifyRun(Ray[] rays, double error, int start, int count, Span<byte> chosen, List<int> open)
    {
        Span<double> gains = _gains.AsSpan(0, count);
        TLanes unused = default;
        ulong surely = ulong.MaxValue, maybe = 0;
        foreach (Ray ray in rays)
        {
            TKernel.Gains(Items.Tiles<TLanes>(start, count), ray.Direction, MemoryMarshal.Cast<double, TLanes>(gains));
            (ulong surelyHere, ulong maybeHere) = Signs(gains, Items.Masses.AsSpan(start, count), error, ref unused);
            (surely, maybe) = (surely & surelyHere, maybe | maybeHere);
        }

        for (int k = 0; k < count && !chosen.IsEmpty; k += 8)
            chosen[(start + k) / 8] = (byte)(surely >> k);
        for (ulong doubtful = maybe & ~surely; doubtful != 0; doubtful &= doubtful - 1)
            open.Add(start + BitOperations.TrailingZeroCount(doubtful));
    }

    /// <summary>1 when every item of the node surely gains, −1 when none may, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Side(int node, ReadOnlySpan<double> direction, ReadOnlySpan<double> magnitudes, double margin)
    {
        double centre = TKernel.Dot(Vectors<TKernel>.Row(tree.Boxes, 2 * node, _dimension), direction);
        double reach = TKernel.Dot(Vectors<TKernel>.Row(tree.Boxes, 2 * node + 1, _dimension), magnitudes) + margin;
        return (centre > reach ? 1 : 0) - (centre < -reach ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Magnitudes(ReadOnlySpan<double> direction, int row)
    {
        Span<double> magnitudes = Vectors<TKernel>.Row(_magnitudes, row, _dimension);
        for (int i = 0; i < magnitudes.Length; i++)
            magnitudes[i] = Math.Abs(direction[i]);
        return magnitudes;
    }
}
