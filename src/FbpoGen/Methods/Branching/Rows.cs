using System.Runtime.InteropServices;

namespace FbpoGen.Methods.Branching;

/// <summary>Rows of machine integers in a <see cref="RowKernel"/>'s layout, each with a linear part. They start as zeros.</summary>
internal sealed class Rows
{
    private const int Alignment = 64;

    private readonly byte[] _bytes;
    private readonly int _start, _rowBytes;

    public Rows(int count, int rowBytes)
    {
        // A vector that straddles two cache lines loads at half the speed.
        _bytes = GC.AllocateArray<byte>(checked(count * rowBytes + Alignment), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (Alignment - 1));
        (_rowBytes, Linear) = (rowBytes, new long[count]);
    }

    /// <summary>What each row is worth before the innermost block has its say.</summary>
    public long[] Linear { get; }

    public Span<byte> this[int row] => Slice(row, 1);

    public Span<byte> Slice(int first, int count) => _bytes.AsSpan(_start + first * _rowBytes, count * _rowBytes);

    public void Clear(int first, int count)
    {
        Slice(first, count).Clear();
        Array.Clear(Linear, first, count);
    }
}
