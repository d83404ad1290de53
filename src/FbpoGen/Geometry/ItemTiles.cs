using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Geometry;

/// <summary>
/// A block's computed item images, laid out for SIMD. Each item has a <em>slot</em>. Spare slots pad runs to a multiple of
/// eight; they hold zeros and have no mass, so they are never chosen and never in doubt.
/// </summary>
internal sealed class ItemTiles
{
    public const int Padding = 8;

    private readonly AlignedArray<double> _tiles;
    private readonly int[]? _itemOfSlot;
    private int[]? _slotOfItem;

    /// <param name="rows">The items, as <see cref="RoundBasis.Rows"/> holds them.</param>
    /// <param name="dimension">The number of coordinates.</param>
    /// <param name="width">The SIMD width.</param>
    /// <param name="itemOfSlot">Each slot's item, or −1 for a spare one. Null puts the items in order.</param>
    public ItemTiles(double[] rows, int dimension, VectorWidth width, int[]? itemOfSlot)
    {
        (Dimension, Width, _itemOfSlot, Items) = (dimension, width, itemOfSlot, rows.Length / (dimension + 1));
        Slots = itemOfSlot?.Length ?? Padded(Items);
        Masses = new double[Slots];
        _tiles = new AlignedArray<double>(checked(Slots * dimension));
        double longest = 0;
        for (int start = 0, end = itemOfSlot?.Length ?? Items; start < end; start += 64)
        {
            (double mass, double square) = Load(rows, start, Math.Min(end, start + 64));
            (TotalMass, longest) = (TotalMass + mass, Math.Max(longest, square));
        }

        LongestItem = Math.Sqrt(longest);
    }

    public int Dimension { get; }

    public VectorWidth Width { get; }

    public int Items { get; }

    public int Slots { get; }

    public double[] Masses { get; }

    public double TotalMass { get; }

    public double LongestItem { get; }

    /// <summary>One coordinate of the image in a slot.</summary>
    public double this[int slot, int axis] => _tiles[StartOf(slot) + axis * (int)Width];

    public static int Padded(int count) => (count + Padding - 1) / Padding * Padding;

    public int ItemOf(int slot) => _itemOfSlot?[slot] ?? slot;

    public int SlotOf(int item) => _itemOfSlot is null ? item : (_slotOfItem ??= Invert(_itemOfSlot))[item];

    /// <summary>The tiles of a run of slots, whose ends are multiples of <see cref="Padding"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<TLanes> Tiles<TLanes>(int start, int count)
        where TLanes : struct => MemoryMarshal.Cast<double, TLanes>(_tiles.Span.Slice(start * Dimension, count * Dimension));

    /// <summary>Adds sign × the image in a slot to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<double> point, int slot, double sign = 1)
    {
        for (int i = 0, at = StartOf(slot); i < point.Length; i++, at += (int)Width)
            point[i] += sign * _tiles[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int slot) => (slot & -(int)Width) * Dimension + (slot & ((int)Width - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mass, double LongestSquare) Load(double[] rows, int start, int end)
    {
        // The rows are scattered. A short loop over both ends of each has many of them on their way from memory at once.
        double mass = 0, longest = 0;
        (int dimension, int width) = (Dimension, (int)Width);
        Span<double> tiles = _tiles.Span;
        for (int slot = start; slot < end; slot++)
        {
            int item = ItemOf(slot), first = (item & ~(item >> 31)) * (dimension + 1);
            (tiles[StartOf(slot)], Masses[slot]) = (rows[first], rows[first + dimension]);
        }

        for (int slot = start; slot < end; slot++)
        {
            if (ItemOf(slot) < 0)
            {
                (tiles[StartOf(slot)], Masses[slot]) = (0, 0);
                continue;
            }

            ReadOnlySpan<double> row = rows.AsSpan(ItemOf(slot) * (dimension + 1), dimension);
            double square = 0;
            for (int i = 0, at = StartOf(slot); i < row.Length; i++, at += width)
            {
                tiles[at] = row[i];
                square += row[i] * row[i];
            }

            mass += Masses[slot];
            longest = square > longest ? square : longest;
        }

        return (mass, longest);
    }

    private int[] Invert(int[] itemOfSlot)
    {
        int[] slots = new int[Items];
        for (int slot = 0; slot < itemOfSlot.Length; slot++)
        {
            if (itemOfSlot[slot] >= 0)
                slots[itemOfSlot[slot]] = slot;
        }

        return slots;
    }
}
