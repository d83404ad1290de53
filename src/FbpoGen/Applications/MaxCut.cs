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
        return new MaxCutResult(clock.Solve(new Polynomial(new Block("vertices", vertexCount), MonomialsOf([.. edges]))));
    }

    // An edge is cut when x + y − 2xy is 1. A vertex's weights are added up first, which leaves a third as many monomials to collect.
    private static IEnumerable<Monomial> MonomialsOf((int From, int To, Rational Weight)[] edges)
    {
        Dictionary<int, Rational> totals = [];
        void Add(int vertex, Rational weight) =>
            totals[vertex] = totals.TryGetValue(vertex, out Rational sum) ? Exact.Reduce(sum + weight) : weight;
        foreach ((int from, int to, Rational weight) in edges)
        {
            Add(from, Exact.Checked(weight, nameof(edges)));
            Add(to, weight);
        }

        foreach ((int from, int to, Rational weight) in edges)
        {
            if (totals.Remove(from, out Rational atFrom))
                yield return new Monomial(atFrom, from);
            if (totals.Remove(to, out Rational atTo))
                yield return new Monomial(atTo, to);
            yield return new Monomial(-2 * weight, from, to);
        }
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
