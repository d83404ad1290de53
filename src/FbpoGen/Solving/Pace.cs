namespace FbpoGen.Solving;

/// <summary>
/// How fast one method's search is getting done. The easy regions go first, so it goes by the latest half or more of the time, and
/// not by all of it. It only informs the user, and never steers a solve.
/// </summary>
/// <param name="start">When the search began, or went on from a checkpoint.</param>
/// <param name="shareAtStart">The share that was done by then.</param>
internal sealed class Pace(TimeSpan start, double shareAtStart)
{
    private static readonly TimeSpan FirstMark = TimeSpan.FromMilliseconds(10);

    // The later mark is at least twice as far from the start as the earlier.
    private (TimeSpan Age, double Share) _earlier = (TimeSpan.Zero, shareAtStart), _later = (TimeSpan.Zero, shareAtStart);

    public TimeSpan AgeAt(TimeSpan now) => now - start;

    public bool WantsMark(TimeSpan now) => AgeAt(now) >= FirstMark && AgeAt(now) >= 2 * _later.Age;

    public void Mark(TimeSpan now, double share) => (_earlier, _later) = (_later, (AgeAt(now), share));

    /// <summary>The seconds that the rest would take. Infinite when nothing has been done of late.</summary>
    public double SecondsLeft(TimeSpan now, double share)
    {
        double done = share - _earlier.Share;
        return done > 0 ? (1 - share) / done * (AgeAt(now) - _earlier.Age).TotalSeconds : double.PositiveInfinity;
    }
}
