using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// The way uphill of every local search. The searches differ only in how a block responds to the others, since each works on its own
/// form of the data. A <see cref="TabuWalk"/> goes on from the top.
/// </summary>
internal static class Climb
{
    // A rise of less than this share may be rounding.
    private const double Noise = 1e-13;

    /// <summary>Whether an estimate is above another by more than rounding would explain.</summary>
    public static bool Rises(double value, double before) => value - Noise * Math.Abs(value) > before;

    /// <summary>Lets each block respond in turn, until none can gain. A block may be as small as one variable.</summary>
    /// <param name="blocks">The number of blocks.</param>
    /// <param name="mostRounds">The most turns that a block gets.</param>
    /// <param name="tryRespond">Moves a block to its best response, and says whether that changed it.</param>
    /// <param name="mayGoOn">Is asked before each turn.</param>
    public static void InTurns(int blocks, int mostRounds, Func<int, bool> tryRespond, Func<bool> mayGoOn)
    {
        // A block is settled if no other has moved since its turn.
        long turns = (long)blocks * mostRounds;
        for (long turn = 0, settled = 0; turn < turns && settled < blocks && mayGoOn(); turn++)
            settled = tryRespond((int)(turn % blocks)) ? 1 : settled + 1;
    }

    /// <inheritdoc cref="InTurns(int, int, Func{int, bool}, Func{bool})"/>
    public static void InTurns(int blocks, int mostRounds, Func<int, bool> tryRespond, StopSignal stop) =>
        InTurns(blocks, mostRounds, tryRespond, () => !stop.IsSet);

    /// <summary>
    /// The same for a search that can only tell by the value whether it has gained. It makes at least one round, and returns the value
    /// after the last.
    /// </summary>
    /// <param name="mostRounds">The most rounds.</param>
    /// <param name="round">Lets each block respond once, and returns the value.</param>
    /// <param name="mayGoOn">Is asked between rounds.</param>
    public static double InRounds(int mostRounds, Func<double> round, Func<bool> mayGoOn)
    {
        (double before, double value) = (double.NegativeInfinity, round());
        for (int rounds = 1; rounds < mostRounds && Rises(value, before) && mayGoOn(); rounds++)
            (before, value) = (value, round());
        return value;
    }
}
