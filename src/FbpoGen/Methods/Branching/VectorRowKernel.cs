using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FbpoGen.Methods.Branching;

/// <summary>The SIMD kernel, for one width of vector and of integer.</summary>
internal sealed class VectorRowKernel<TLanes>(LaneLayout layout, int entryBytes)
    : RowKernel(layout, entryBytes, Unsafe.SizeOf<TLanes>())
    where TLanes : struct, IIntegerLanes<TLanes>
{
    private readonly int _bytesPerSum = (int)Math.Min(int.MaxValue, (long)LanesPerSum * entryBytes * layout.Planes);

    /// <summary>Stores a ± b from one offset to another, and returns what those lanes read off as.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sum(ref byte sums, ref byte a, ref byte b, bool subtracts, nint at, nint end, nint laneBytes)
    {
        TLanes total = default;
        do
        {
            TLanes best = default;
            nint next = at + laneBytes;
            do
            {
                TLanes left = TLanes.Load(ref a, at), right = TLanes.Load(ref b, at);
                best = TLanes.Max(best, TLanes.Store(subtracts ? left - right : left + right, ref sums, at));
                at += Unsafe.SizeOf<TLanes>();
            }
            while (at < next);
            total = TLanes.Gather(total, best);
        }
        while (at < end);
        return TLanes.Total(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Step(Rows to, int toRow, Rows a, int aRow, Rows b, int bRow, int sign)
    {
        // The three spans are checked, and each is RowBytes long: a whole number of vectors for every plane.
        ref byte sums = ref MemoryMarshal.GetReference(to[toRow]);
        ref byte left = ref MemoryMarshal.GetReference(a[aRow]), right = ref MemoryMarshal.GetReference(b[bRow]);
        long value = to.Linear[toRow] = a.Linear[aRow] + sign * b.Linear[bRow];
        for (nint at = 0; at < RowBytes; at += _bytesPerSum)
            value += Sum(ref sums, ref left, ref right, sign < 0, at, Math.Min(RowBytes, at + _bytesPerSum),
                Planes * Unsafe.SizeOf<TLanes>());
        return value;
    }

    public override Skimmer CreateSkimmer(BranchLevel level) => new VectorSkimmer<TLanes>(level, RowBytes, Planes);
}
