using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Geometry;

/// <summary>
/// The sums of true images that a block's valid selections reach, as one thread sees them. This is all that the search
/// knows of a block. Selections are sets of slots. A <em>slack</em> is how far the direction that is meant may be from
/// the one that is given, in the 1-norm.
/// </summary>
internal abstract class Zonotope(ItemTiles items, long cost)
{
    private Ray[]? _probe;

    public ItemTiles Items { get; } = items;

    /// <summary>The length of <see cref="Ray.Signs"/>.</summary>
    public abstract int SignWords { get; }

    /// <summary>The nominal cost of one <see cref="Support"/>.</summary>
    public long Cost { get; } = cost;

    /// <summary>The nominal cost of describing a ray and of counting the open items over a cone.</summary>
    public virtual long SplitCost => Cost;

    /// <summary>Bounds the support function from above, and writes the vertex that attains it, approximately.</summary>
    public abstract Ball Support(ReadOnlySpan<double> direction, double slack, Span<double> vertex);

    /// <summary>Like <see cref="Support"/>, but it may trade accuracy for speed.</summary>
    public virtual Ball QuickSupport(ReadOnlySpan<double> direction, double slack, Span<double> vertex) =>
        Support(direction, slack, vertex);

    /// <summary>
    /// Like <see cref="Support"/> for a ray, filling in its vertex and signs. Items that surely do not gain add no error,
    /// so that an empty selection has none, and its ties with other selections do not keep cones alive.
    /// </summary>
    public abstract Ball Describe(Ray ray, double slack);

    /// <summary>
    /// About how many items are in doubt over the cone of some described rays. It may stop at <paramref name="enough"/>.
    /// </summary>
    public abstract int CountOpen(Ray[] rays, int enough);

    /// <summary>
    /// Sorts the items for the cone of some rays that were described with this slack. For each direction in the cone, some
    /// best selection has all the <paramref name="chosen"/> slots, and others only from the <paramref name="open"/> ones.
    /// </summary>
    public abstract void Classify(Ray[] rays, double slack, ulong[] chosen, List<int> open);

    /// <summary>A valid selection that is about the best in a direction.</summary>
    public virtual void Select(ReadOnlySpan<double> direction, ulong[] chosen) => Classify(direction, 0, chosen, []);

    /// <summary>Writes a selection's point, and returns how far the true one can be from it in any coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual double Sum(ulong[] chosen, Span<double> point)
    {
        point.Clear();
        double mass = 0;
        int count = 0;
        foreach (int slot in Bits.Members(chosen))
        {
            Items.AddTo(point, slot);
            mass += Items.Masses[slot];
            count++;
        }

        return SumError(count) * mass;
    }

    public void Classify(ReadOnlySpan<double> direction, double slack, ulong[] chosen, List<int> open)
    {
        Describe(Probe(direction)[0], slack);
        Classify(_probe!, slack, chosen, open);
    }

    /// <summary>The bound of <see cref="Describe"/>, for a direction that is no ray.</summary>
    public Ball TightSupport(ReadOnlySpan<double> direction, double slack) => Describe(Probe(direction)[0], slack);

    /// <summary>The error of a sum of images, per unit of their mass, when none passes through more than so many additions.</summary>
    public double SumError(int additions) => RoundBasis.ItemError(Items.Dimension) + additions * Rounding.Step;

    /// <summary>
    /// The most by which an item's computed gain, with or without this margin added, differs from its true gain, per unit of
    /// its mass: the slack, the image's error, and a rounding per coordinate and one for the margin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainError(double norm, double slack) =>
        slack * Rounding.Up + (RoundBasis.ItemError(Items.Dimension) + (Items.Dimension + 1) * Rounding.Step) * norm + Rounding.Floor;

    /// <summary>
    /// The support function from a vertex that sums the items whose computed gain is positive. Each item that may gain is
    /// misjudged by at most the gain error, and the vertex and its dot product add the error of their own sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Ball Height<TKernel>(
        ReadOnlySpan<double> direction, double slack, ReadOnlySpan<double> vertex, double mass, int additions)
        where TKernel : struct, IKernel
    {
        double norm = TKernel.Norm(direction);
        double perMass = 2 * GainError(norm, slack) + (additions + Items.Dimension) * Rounding.Step * norm;
        return new Ball(TKernel.Dot(direction, vertex), perMass * mass * Rounding.Up);
    }

    /// <summary>
    /// For a run of at most 64 slots: which items surely gain, and which may. Adds the mass of the latter to a sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static (ulong Surely, ulong Maybe) Signs<TLanes>(
        ReadOnlySpan<double> gains, ReadOnlySpan<double> masses, double error, ref TLanes mass)
        where TLanes : struct, ILanes<TLanes>
    {
        ReadOnlySpan<TLanes> gainLanes = MemoryMarshal.Cast<double, TLanes>(gains);
        ReadOnlySpan<TLanes> massLanes = MemoryMarshal.Cast<double, TLanes>(masses);
        TLanes up = TLanes.Broadcast(error), down = TLanes.Broadcast(-error);
        ulong surely = 0, maybe = 0;
        for (int k = 0, shift = 0; k < gainLanes.Length; k++, shift += Unsafe.SizeOf<TLanes>() / sizeof(double))
        {
            TLanes mayGain = TLanes.IsPositive(TLanes.MultiplyAdd(massLanes[k], up, gainLanes[k]));
            surely |= TLanes.ToBits(TLanes.IsPositive(TLanes.MultiplyAdd(massLanes[k], down, gainLanes[k]))) << shift;
            maybe |= TLanes.ToBits(mayGain) << shift;
            mass = TLanes.AddWhere(mayGain, mass, massLanes[k]);
        }

        return (surely, maybe);
    }

    private Ray[] Probe(ReadOnlySpan<double> direction)
    {
        _probe ??= [new Ray(Items.Dimension, SignWords)];
        direction.CopyTo(_probe[0].Direction);
        return _probe;
    }
}
