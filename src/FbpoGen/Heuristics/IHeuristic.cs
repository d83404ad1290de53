using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>Looks for good candidates of one part, whichever method is to prove them. It remembers what it has tried.</summary>
internal interface IHeuristic
{
    /// <summary>A candidate at least as good as <paramref name="best"/>, after about so much work. A stop cuts this short.</summary>
    Candidate Improve(Candidate best, long work, StopSignal stop);

    /// <summary>Says how much more work it will get in all. One that follows a schedule makes that end in time.</summary>
    void Expect(long work)
    {
    }
}

/// <summary>How much work a heuristic needs on one part.</summary>
/// <param name="Least">Less is not worth starting on.</param>
/// <param name="Ample">More is not worth spending before the method has had a turn.</param>
internal readonly record struct GuessWork(long Least, long Ample)
{
    private const double SearchPerGuess = 50;

    /// <summary>
    /// The further work for a part on which no proof is tried, when there is no time limit. With one, such a part takes all the time
    /// that is left. It is 0 for a heuristic that gains little by going on.
    /// </summary>
    public long Lasting { get; init; }

    /// <summary>Enough for a few starts.</summary>
    public long Modest => Math.Max(Least, Ample / 10);

    /// <summary>
    /// The work for a first guess, before a search that is expected to take so much. It is 0 where none is worth making.
    /// </summary>
    public long Before(double search) => search / SearchPerGuess < Least ? 0 : (long)Math.Min(Ample, search / SearchPerGuess);
}
