using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>
/// The best approximation of a table by a few components, each of which is 1 on a submatrix and 0 elsewhere. The value is
/// the squared error over the entries that are not missing.
/// </summary>
public static class Factorization
{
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
        if (rank is < 1 or > PatternProblem.HighestRank)
            throw new UnsuitableInputException(
                $"The rank must be from 1 to {PatternProblem.HighestRank}, since each index picks one of 2^rank patterns.");
        if (table.ApproximateRank is not null && (rank > 1 || table.Core is DenseTable { Missing: not null }))
            throw new UnsuitableInputException(
                "An approximate rank goes only with a factorization of rank 1, without missing entries.");

        // Covering an entry a changes its error from a² to (a − 1)², which is 1 − 2a more.
        Outcome outcome = rank > 1 ? new PatternProblem(table.Core, rank, isBoolean).Solve(clock)
            : new TableObjective(table.Core.Affine(1, -2), table.ApproximateRank + 1, Domain.Binary, Sense.Minimize)
            {
                Constant = table.Core.SumOfSquares(),
            }.Solve(clock);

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
