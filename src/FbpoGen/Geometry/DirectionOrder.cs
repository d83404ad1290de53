using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Scheduling;

namespace FbpoGen.Geometry;

/// <summary>
/// Sorts items into the nodes of a k-d tree over their directions. A direction is a face of the cube and a place on that
/// face, both packed into one key, and each split tests one bit of the key. The order affects speed only.
/// </summary>
internal sealed class DirectionOrder
{
    private readonly ulong[] _keys;
    private readonly int _itemBits;
    private readonly int _leafSize;
    private readonly StopSignal _stop;

    // The key's bits, in the order in which they are tested.
    private readonly List<int> _tests = [];
    private readonly List<(int Start, int Count)> _leaves = [];
    private int _slots;

    public DirectionOrder(double[] rows, int dimension, int leafSize, StopSignal stop)
    {
        (_leafSize, _stop) = (leafSize, stop);
        _keys = GC.AllocateUninitializedArray<ulong>(rows.Length / (dimension + 1));
        _itemBits = BitOperations.Log2((uint)_keys.Length) + 1;
        int faceBits = BitOperations.Log2((uint)(2 * dimension - 1)) + 1;
        int placeBits = Math.Min(30, (64 - _itemBits - faceBits) / Math.Max(1, dimension - 1));
        for (int bit = faceBits - 1; bit >= 0; bit--)
            _tests.Add(_itemBits + (dimension - 1) * placeBits + bit);
        for (int bit = placeBits - 1; bit >= 0; bit--)
            _tests.AddRange(Enumerable.Range(0, dimension - 1).Select(axis => _itemBits + axis * placeBits + bit));

        for (int item = 0; item < _keys.Length; item++)
            _keys[item] = KeyOf(rows.AsSpan(item * (dimension + 1), dimension), placeBits) << _itemBits | (uint)item;
        Split(0, _keys.Length, 0, 0);
    }

    /// <summary>The nodes in preorder.</summary>
    public List<TreeNode> Nodes { get; } = [];

    public int Height { get; private set; }

    /// <summary>Each slot's item, or −1 for the spare slots that end a leaf.</summary>
    public int[] ItemOfSlot()
    {
        int[] items = new int[_slots];
        Array.Fill(items, -1);
        int slot = 0;
        foreach ((int start, int count) in _leaves)
        {
            for (int k = 0; k < count; k++)
                items[slot + k] = (int)(_keys[start + k] & ((1UL << _itemBits) - 1));
            slot += ItemTiles.Padded(count);
        }

        return items;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong KeyOf(ReadOnlySpan<double> image, int placeBits)
    {
        int axis = 0;
        for (int i = 1; i < image.Length; i++)
            axis += (i - axis) * (Math.Abs(image[i]) > Math.Abs(image[axis]) ? 1 : 0);
        double half = 0.5 * ((1 << placeBits) - 0.001), scale = half / (Math.Abs(image[axis]) + 1e-290);
        ulong key = (ulong)(2 * axis + (image[axis] < 0 ? 1 : 0));
        for (int i = 0; i < image.Length - 1; i++)
            key = key << placeBits | (uint)(int)(half + scale * image[i + (i >= axis ? 1 : 0)]);
        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<ulong> keys, int bit)
    {
        int split = 0;
        for (int k = 0; k < keys.Length; k++)
        {
            ulong key = keys[k];
            keys[k] = keys[split];
            keys[split] = key;
            split += (int)(key >> bit & 1);
        }

        return split;
    }

    private void Split(int start, int count, int test, int depth)
    {
        int node = Nodes.Count, firstSlot = _slots;
        Nodes.Add(default);
        Height = Math.Max(Height, depth);
        if (count <= _leafSize)
        {
            _leaves.Add((start, count));
            _slots += ItemTiles.Padded(count);
        }
        else
        {
            if (count > 1 << 16)
                _stop.ThrowIfSet();
            int split = 0;
            while ((split == 0 || split == count) && test < _tests.Count)
                split = Partition(_keys.AsSpan(start, count), _tests[test++]);
            split = split == 0 || split == count ? count / 2 : split;
            Split(start, split, test, depth + 1);
            Split(start + split, count - split, test, depth + 1);
        }

        Nodes[node] = new TreeNode(firstSlot, _slots - firstSlot, Nodes.Count);
    }
}

/// <summary>A run of slots. <paramref name="Skip"/> is the first node after its subtree, so for a leaf it is the next.</summary>
internal readonly record struct TreeNode(int Start, int Count, int Skip);
