using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Adds rows and reads them off. A row is a run of vectors, with the planes of each vector's lanes side by side.
/// This base class is the scalar reference: its vectors are single <see cref="long"/> values.
/// </summary>
internal class RowKernel
{
    /// <summary>No more lanes than this are summed in 32 bits.</summary>
    public const int LanesPerSum = 256;

    private readonly int _entryBytes, _vectorLanes;

    protected RowKernel(LaneLayout layout, int entryBytes, int vectorBytes)
    {
        (_entryBytes, _vectorLanes, Planes) = (entryBytes, vectorBytes / entryBytes, layout.Planes);
        RowBytes = (layout.Lanes + _vectorLanes - 1) / _vectorLanes * vectorBytes * Planes;
    }

    public int RowBytes { get; }

    protected int Planes { get; }

    public static RowKernel Create(LaneLayout layout, int entryBytes, VectorWidth width) => (width, entryBytes) switch
    {
        (VectorWidth.Scalar, _) => new RowKernel(layout, sizeof(long), sizeof(long)),
        (_, 2) => Create<short>(layout, entryBytes, width),
        (_, 4) => Create<int>(layout, entryBytes, width),
        _ => Create<long>(layout, entryBytes, width),
    };

    /// <summary>Sets a row to a + sign × b, for a sign of ±1, and returns what it reads off as. It may be row a itself.</summary>
    public virtual long Step(Rows to, int toRow, Rows a, int aRow, Rows b, int bRow, int sign)
    {
        Span<long> sums = MemoryMarshal.Cast<byte, long>(to[toRow]);
        ReadOnlySpan<long> left = MemoryMarshal.Cast<byte, long>(a[aRow]), right = MemoryMarshal.Cast<byte, long>(b[bRow]);
        long value = to.Linear[toRow] = a.Linear[aRow] + sign * b.Linear[bRow];
        for (int at = 0; at < sums.Length;)
        {
            long best = 0;
            for (int end = at + Planes; at < end; at++)
            {
                long excess = (sums[at] = left[at] + sign * right[at]) - best;
                best += excess & ~(excess >> 63);
            }

            value += best;
        }

        return value;
    }

    /// <summary>
    /// A skimmer for the last level, whose rows must have at most <see cref="LanesPerSum"/> lanes. The reference has none.
    /// </summary>
    public virtual Skimmer? CreateSkimmer(BranchLevel level) => null;

    public long Get(ReadOnlySpan<byte> row, int lane, int plane) => _entryBytes switch
    {
        2 => MemoryMarshal.Cast<byte, short>(row)[IndexOf(lane, plane)],
        4 => MemoryMarshal.Cast<byte, int>(row)[IndexOf(lane, plane)],
        _ => MemoryMarshal.Cast<byte, long>(row)[IndexOf(lane, plane)],
    };

    public void Set(Span<byte> row, int lane, int plane, long entry)
    {
        if (_entryBytes == 2)
            MemoryMarshal.Cast<byte, short>(row)[IndexOf(lane, plane)] = checked((short)entry);
        else if (_entryBytes == 4)
            MemoryMarshal.Cast<byte, int>(row)[IndexOf(lane, plane)] = checked((int)entry);
        else
            MemoryMarshal.Cast<byte, long>(row)[IndexOf(lane, plane)] = entry;
    }

    // A short row gets a narrower vector, which saves padding.
    private static RowKernel Create<T>(LaneLayout layout, int entryBytes, VectorWidth width)
        where T : struct =>
        Math.Min((long)layout.Lanes * entryBytes, (int)width * sizeof(double)) switch
        {
            <= 16 => new VectorRowKernel<IntegerLanes128<T>>(layout, entryBytes),
            <= 32 => new VectorRowKernel<IntegerLanes256<T>>(layout, entryBytes),
            _ => new VectorRowKernel<IntegerLanes512<T>>(layout, entryBytes),
        };

    private int IndexOf(int lane, int plane) =>
        (lane & -_vectorLanes) * Planes + plane * _vectorLanes + (lane & (_vectorLanes - 1));
}
