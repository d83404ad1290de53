using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>
/// The best approximation of a table by a few components, each of which is 1 on a submatrix and 0 elsewhere. The value is
/// the squared error over the entries that are not missing. The rank is at most 30. Past rank 8, and on large tables before that, no
/// proof is tried: the answer is then improved until the time limit, and comes with a proved bound.
/// </summary>
public static class Factorization
{
    // An index's components are the bits of one integer.
    private const int HighestRank = 30;

    /// <summary>The best sum of <paramref name="rank"/> components: an entry that two cover is approximated by 2.</summary>
    public static FactorizationResult Binary(
        Table table, int rank, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(table, rank, isBoolean: false, new SolveClock(options, cancellationToken));

    /// <summary>The best union of <paramref name="rank"/> components: an entry that any cover is approximated by 1.</summary>
    public static FactorizationResult Boolean(
        Table table, int rank, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(table, rank, isBoolean: true, new SolveClock(options, cancellationToken));

    private static FactorizationResult Solve(Table table, int rank, bool isBoolean, SolveClock clock)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (rank is < 1 or > HighestRank)
            throw new UnsuitableInputException($"The rank must be from 1 to {HighestRank}.");
        if (table.ApproximateRank is not null && (rank > 1 || table.Core is DenseTable { Missing: not null }))
            throw new UnsuitableInputException(
                "An approximate rank goes only with a factorization of rank 1, without missing entries.");

        Outcome outcome = new FactorizationRun(table.Core, table.ApproximateRank, rank, isBoolean, clock).Solve();

        // The largest component comes first.
        IEnumerable<ulong[][]> components = outcome.Chosen.Chunk(table.Shape.Count).Select(Patterns.Tidy)
            .OrderByDescending(component => TableData.CountOf(component.Select(bits => Bits.Count(bits))));
        outcome = outcome with
        {
            Chosen = [.. components.SelectMany(component => component)],
            Bound = outcome.Bound.Sign < 0 ? Rational.Zero : outcome.Bound,
        };
        return new FactorizationResult(table.Lift(outcome), table.Shape.Count);
    }
}

/// <summary>The components of a factorization, and its squared error.</summary>
public sealed class FactorizationResult : SolveResult
{
    internal FactorizationResult(Outcome outcome, int order)
        : base(outcome) => Components = [.. outcome.Chosen.Select(chosen => Bits.ToIndices(chosen)).Chunk(order)];

    /// <summary>For each component, the largest first, its indices in each mode.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<int>>> Components { get; }
}
