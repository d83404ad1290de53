using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// The cells of one block, each as the values of the block's forms at its selection. The selections themselves are not kept. A cell
/// may be listed twice, and so may any other valid selection.
/// </summary>
internal sealed class CellList
{
    private long[] _sums = new long[64];
    private Scratch _wide;
    private int _dimension, _length;

    public int Count => _dimension == 0 ? 0 : _length / _dimension;

    /// <summary>The cell of the best selection so far.</summary>
    public int Kept { get; set; }

    public ReadOnlySpan<long> this[int cell] => _sums.AsSpan(cell * _dimension, _dimension);

    public void Reset(int dimension) => (_dimension, _length) = (dimension, 0);

    /// <summary>The cells one after another, in a type that is at least as wide.</summary>
    public ReadOnlySpan<T> As<T>()
        where T : unmanaged, IBinaryInteger<T> => typeof(T) == typeof(long)
        ? MemoryMarshal.Cast<long, T>(_sums.AsSpan(0, _length))
        : WordBlock.Widen(_sums.AsSpan(0, _length), _wide.Take<T>(_length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<long> sums)
    {
        Span<long> cell = Append(_dimension);
        for (int form = 0; form < cell.Length; form++)
            cell[form] = sums[form];
    }

    /// <summary>Room for so many more cells. Those that are wanted must then be taken.</summary>
    public Span<long> Room(int cells)
    {
        Span<long> room = Append(cells * _dimension);
        _length -= room.Length;
        return room;
    }

    /// <summary>Adds the cells that have been written into the first so many places of the room.</summary>
    public void Take(int words) => _length += words;

    /// <summary>Adds the cell opposite each of a range, in which just the other items of the block are chosen.</summary>
    public void AddOpposites(WordBlock block, int first, int count)
    {
        Span<long> opposites = Append(count * _dimension);
        ReadOnlySpan<long> cells = _sums.AsSpan(first * _dimension, opposites.Length);
        for (int form = 0; form < _dimension; form++)
        {
            long both = block.SumOfOpposites(form);
            for (int at = form; at < opposites.Length; at += _dimension)
                opposites[at] = both - cells[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> Append(int words)
    {
        int start = _length;
        _length += words;
        if (_length > _sums.Length)
            Array.Resize(ref _sums, 2 * _length);
        return _sums.AsSpan(start, words);
    }
}
