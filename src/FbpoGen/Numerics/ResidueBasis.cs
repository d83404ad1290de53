namespace FbpoGen.Numerics;

/// <summary>
/// Proves integer vectors independent in machine words, however long their entries are. It eliminates a sample of their
/// positions modulo a prime. A minor that is not zero modulo a prime is not zero; one that is zero proves nothing.
/// </summary>
internal sealed class ResidueBasis
{
    // 2³¹ − 1, so that a difference of two products fits in a long.
    private const int Prime = int.MaxValue, MostSamples = 64;

    private readonly List<(long[] Row, int Pivot)> _rows = [];

    public int Rank => _rows.Count;

    /// <summary>Adds a vector, if it is independent of those added so far and this can show it.</summary>
    /// <returns>A position which, with the earlier ones, gives the vectors a minor that is not zero. Otherwise −1.</returns>
    public int TryAdd(IntegerVector vector)
    {
        long[] row = new long[Math.Min(vector.Length, MostSamples)];
        int PositionOf(int sample) => (int)((long)sample * vector.Length / row.Length);
        for (int k = 0; k < row.Length; k++)
            row[k] = (long)(vector[PositionOf(k)] % Prime);
        foreach ((long[] earlier, int at) in _rows)
        {
            long lead = row[at];
            for (int k = 0; k < row.Length && lead != 0; k++)
                row[k] = (row[k] * earlier[at] - earlier[k] * lead) % Prime;
        }

        int pivot = Array.FindIndex(row, entry => entry != 0);
        if (pivot < 0)
            return -1;
        _rows.Add((row, pivot));
        return PositionOf(pivot);
    }
}
