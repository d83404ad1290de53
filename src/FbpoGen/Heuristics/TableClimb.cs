using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Heuristics;

/// <summary>
/// Alternating best responses on a dense table that has no part of its own, because a nearby one was solved in its place.
/// </summary>
internal static class TableClimb
{
    private const int MostRounds = 50;

    /// <param name="table">The table.</param>
    /// <param name="start">A selection for each mode.</param>
    /// <param name="domain">The values of the variables.</param>
    /// <param name="direction">1 to maximize, and −1 to minimize.</param>
    /// <param name="isFixed">Whether an index stays as it is, in every mode.</param>
    /// <param name="cancellationToken">Cuts this short.</param>
    public static ulong[][] Improve(
        FloatTable table, ulong[][] start, Domain domain, int direction, Func<int, bool> isFixed, CancellationToken cancellationToken)
    {
        ulong[][] chosen = [.. start.Select(bits => bits.ToArray())];
        double[] ValuesOf(int mode) =>
            Array.ConvertAll(Bits.ToValues(chosen[mode], table.Shape[mode], domain == Domain.Spin ? -1 : 0), value => (double)value);

        int order = chosen.Length;
        bool MayTake(int turn) => turn < order * MostRounds && !cancellationToken.IsCancellationRequested;
        for (int turn = 0, unchanged = 0; unchanged < order && MayTake(turn); turn++)
        {
            int mode = turn % order;
            double[] gains = Enumerable.Range(0, order).Where(j => j != mode)
                .Aggregate(table, (rest, j) => rest.Contract(j, ValuesOf(j))).Entries;
            unchanged++;
            for (int k = 0; k < gains.Length; k++)
            {
                if (!isFixed(k) && direction * gains[k] * (Bits.Get(chosen[mode], k) ? -1 : 1) > 0)
                {
                    Bits.Flip(chosen[mode], k);
                    unchanged = 1;
                }
            }
        }

        return chosen;
    }
}
