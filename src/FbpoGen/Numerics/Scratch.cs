using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FbpoGen.Numerics;

/// <summary>A buffer of plain values that is used again and again, and grows as needed. It must be held in a mutable field.</summary>
internal struct Scratch
{
    private long[]? _words;

    /// <summary>The first so many places. They hold what was last written there, unless the buffer had to grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Take<T>(int count)
        where T : unmanaged
    {
        int words = checked((int)(((long)count * Unsafe.SizeOf<T>() + sizeof(long) - 1) / sizeof(long)));
        if (_words is null || _words.Length < words)
            _words = new long[BitOperations.RoundUpToPowerOf2((uint)words)];
        return MemoryMarshal.CreateSpan(ref Unsafe.As<long, T>(ref MemoryMarshal.GetArrayDataReference(_words)), count);
    }
}
