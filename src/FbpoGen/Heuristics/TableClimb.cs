using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Alternating best responses on a table that has no part of its own, because it is too large to be dense, or because a nearby one
/// was solved in its place.
/// </summary>
/// <param name="blocks">A block for each mode. The items that it requires or forbids stay as they start.</param>
/// <param name="direction">1 to maximize, and −1 to minimize.</param>
internal sealed class TableClimb(Block[] blocks, int direction)
{
    private const int MostRounds = 50;

    /// <summary>What each index of one mode adds, when the variables of the others have the given values.</summary>
    public delegate double[] Gains(int mode, double[][] values);

    public static Gains GainsOf(FloatTable table) => (mode, values) =>
        Indices.Below(values.Length).Where(j => j != mode).Aggregate(table, (rest, j) => rest.Contract(j, values[j])).Entries;

    /// <summary>A selection for each mode, which is no worse than the start but for rounding.</summary>
    public ulong[][] Improve(ulong[][] start, Gains gainsIn, CancellationToken cancellationToken)
    {
        int unchosen = blocks[0].Domain == Domain.Spin ? -1 : 0;
        double[][] values = [.. blocks.Zip(start, (block, chosen) =>
            Array.ConvertAll(Bits.ToValues(chosen, block.Size, unchosen), value => (double)value))];
        ulong[][] held = Array.ConvertAll(blocks, block => Bits.Of(block.Size, [.. block.Required, .. block.Forbidden]));
        bool TryRespond(int mode)
        {
            double[] gains = gainsIn(mode, values);
            bool hasMoved = false;
            for (int item = 0; item < gains.Length; item++)
            {
                double response = direction * gains[item] > 0 ? 1 : unchosen;
                if (response != values[mode][item] && !Bits.Get(held[mode], item))
                    (values[mode][item], hasMoved) = (response, true);
            }

            return hasMoved;
        }

        Climb.InTurns(blocks.Length, MostRounds, TryRespond, new StopSignal(timeLimit: null, cancellationToken));
        return Array.ConvertAll(values, mode => Bits.Where(mode.Length, item => mode[item] > 0));
    }
}
