using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FbpoGen.Numerics;

/// <summary>Zeroed numbers that start on a cache line, unless they are few. A load that straddles two lines costs double.</summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int LineBytes = 64, LeastAligned = 128;

    private readonly T[] _array;
    private readonly int _offset, _length;

    public AlignedArray(int length)
    {
        _length = length;
        _array = GC.AllocateArray<T>(length + LineBytes / Unsafe.SizeOf<T>(), pinned: length >= LeastAligned);
        _offset = length >= LeastAligned
            ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / Unsafe.SizeOf<T>()
            : 0;
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_array, _offset, _length);
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _array[_offset + index];
    }
}
