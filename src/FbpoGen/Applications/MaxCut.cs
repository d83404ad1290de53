using FbpoGen.Modeling;
using FbpoGen.Numerics;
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
    public static MaxCutResult Solve(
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
        return new MaxCutResult(clock.Solve(cut));
    }
}

/// <summary>A cut, and its weight.</summary>
public sealed class MaxCutResult : SolveResult
{
    internal MaxCutResult(Outcome outcome)
        : base(outcome) => Side = Bits.ToIndices(outcome.Chosen[0]);

    /// <summary>The vertices on one side, in rising order.</summary>
    public IReadOnlyList<int> Side { get; }
}
