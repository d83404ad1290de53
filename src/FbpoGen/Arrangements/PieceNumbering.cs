namespace FbpoGen.Arrangements;

/// <summary>
/// Numbers an arrangement's pieces. A prefix is the first few pivots of a basis, which fall, so the combinatorial number
/// system counts the prefixes. Where those are few, each one's cells are dealt out in runs to several slices.
/// </summary>
internal sealed class PieceNumbering
{
    private const long MostPrefixes = 1L << 40;
    private const int EnoughPieces = 256, MostSlices = 64;

    private readonly int _depth;
    private readonly int _lowest;

    public PieceNumbering(int normals, int rank)
    {
        while (_depth < rank - 2 && Choose(normals - rank + _depth + 1, _depth + 1) <= MostPrefixes)
            _depth++;
        _lowest = rank - _depth;
        long prefixes = Choose(normals - _lowest, _depth);
        Slices = rank < 2 || _depth < rank - 2 ? 1 : (int)Math.Clamp(EnoughPieces / prefixes, 1, Math.Min(MostSlices, normals));
        RunLength = Math.Max(1, normals / Slices);
        Count = prefixes * Slices;
    }

    public long Count { get; }

    public int Slices { get; }

    public int RunLength { get; }

    /// <summary>
    /// Narrows the pieces of a prefix of <paramref name="step"/> pivots to those that go on with <paramref name="row"/>.
    /// </summary>
    public (long First, long End) Narrow((long First, long End) pieces, int step, int row) =>
        step >= _depth
            ? pieces
            : (pieces.First + Slices * Choose(row - _lowest, _depth - step),
                pieces.First + Slices * Choose(row + 1 - _lowest, _depth - step));

    // A count past MostPrefixes is only known to be past it.
    private static long Choose(int from, int count)
    {
        long ways = from < count ? 0 : 1;
        for (int i = 1; i <= count && ways is > 0 and <= MostPrefixes; i++)
            ways = ways > long.MaxValue / from ? long.MaxValue : ways * (from - count + i) / i;
        return ways;
    }
}
