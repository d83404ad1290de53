using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>The heaviest cut of an undirected graph.</summary>
public static class MaxCut
{
    /// <summary>Splits the vertices in two so that the edges between the sides weigh the most.</summary>
    /// <param name="vertexCount">The vertices are numbered from 0 to one less than this.</param>
    /// <param name="edges">Each edge, once. Weights may be negative, repeated edges add up, and loops are never cut.</param>
    /// <param name="options">The time limit, threads and so on.</param>
    /// <param name="cancellationToken">Stops early, with the best cut so far.</param>
    public static CutResult Solve(
        int vertexCount,
        IEnumerable<(int From, int To, Rational Weight)> edges,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(edges);
        var clock = new SolveClock(options, cancellationToken);
        var vertices = new Block("vertices", vertexCount);
        var cut = new Polynomial(vertices, edges.SelectMany(edge => new Monomial[]
        {
            new(edge.Weight, edge.From), new(edge.Weight, edge.To), new(-2 * edge.Weight, edge.From, edge.To),
        }));
        return new CutResult(Outcome.Of(cut.Solve(clock.Next(), cancellationToken), [vertices]));
    }
}

/// <summary>A cut, and its weight.</summary>
public sealed class CutResult : Result
{
    internal CutResult(Outcome outcome)
        : base(outcome) => Side = IndicesOf(Chosen[0]);

    /// <summary>The vertices on one side, in rising order.</summary>
    public IReadOnlyList<int> Side { get; }
}
