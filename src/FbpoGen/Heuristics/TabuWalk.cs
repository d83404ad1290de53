using FbpoGen.Numerics;

namespace FbpoGen.Heuristics;

/// <summary>
/// Leaves the top of a <see cref="Climb"/>. It takes the best move again and again, even downhill, but leaves a variable alone for a
/// while once it has changed, so that the walk cannot turn straight back.
/// </summary>
/// <param name="variables">The number of things that a move may change.</param>
internal sealed class TabuWalk(int variables)
{
    private readonly long[] _freeAt = new long[variables];
    private long _moves;

    /// <summary>Whether a variable has changed too lately to change again.</summary>
    public bool IsTabu(int variable) => _freeAt[variable] > _moves;

    /// <param name="mostMoves">The most moves to make.</param>
    /// <param name="takeBestMove">Makes a move and returns the variable that it changed, or returns null to end the walk.</param>
    /// <param name="random">Varies how long a variable stays as it is, so that the walk does not go round in circles.</param>
    public void Run(long mostMoves, Func<TabuWalk, int?> takeBestMove, ref SplitMix random)
    {
        int shortestStay = 2 + Math.Min(variables / 20, 5 + variables / 50), spread = Math.Min(10, variables / 3 + 1);
        for (; _moves < mostMoves && takeBestMove(this) is { } changed; _moves++)
            _freeAt[changed] = _moves + shortestStay + random.NextBelow(spread);
    }
}
