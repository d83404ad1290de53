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

    private readonly double[] _tiles;
    private readonly int _offset;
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

        // A load that straddles two cache lines costs double, so all but tiny blocks start on a line.
        _tiles = GC.AllocateArray<double>(checked(Slots * dimension + Padding), pinned: Slots > 32);
        _offset = Slots > 32 ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_tiles, 0) & 63) / sizeof(double) : 0;
        double longest = 0;
        for (int slot = 0; slot < (itemOfSlot?.Length ?? Items); slot++)
        {
            if (ItemOf(slot) < 0)
                continue;
            ReadOnlySpan<double> row = rows.AsSpan(ItemOf(slot) * (dimension + 1), dimension + 1);
            double square = 0;
            for (int i = 0, at = StartOf(slot); i < dimension; i++, at += (int)width)
            {
                _tiles[at] = row[i];
                square += row[i] * row[i];
            }

            TotalMass += Masses[slot] = row[dimension];
            longest = Math.Max(longest, square);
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

    public static int Padded(int count) => (count + Padding - 1) / Padding * Padding;

    public int ItemOf(int slot) => _itemOfSlot?[slot] ?? slot;

    public int SlotOf(int item) => _itemOfSlot is null ? item : (_slotOfItem ??= Invert(_itemOfSlot))[item];

    /// <summary>The tiles of a run of slots, whose ends are multiples of <see cref="Padding"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<TLanes> Tiles<TLanes>(int start, int count)
        where TLanes : struct => MemoryMarshal.Cast<double, TLanes>(new ReadOnlySpan<double>(_tiles, _offset + start * Dimension, count * Dimension));

    /// <summary>Adds sign × the image in a slot to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<double> point, int slot, double sign = 1)
    {
        for (int i = 0, at = StartOf(slot); i < point.Length; i++, at += (int)Width)
            point[i] += sign * _tiles[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int slot) => _offset + (slot & -(int)Width) * Dimension + (slot & ((int)Width - 1));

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
