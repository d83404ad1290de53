using FbpoGen.Applications.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Applications;

/// <summary>
/// The best approximation of a table by a few blocks of ones. The value is the squared error over the entries that are not
/// missing.
/// </summary>
public static class Factorization
{
    /// <summary>The best sum of <paramref name="rank"/> blocks: an entry that two blocks cover is approximated by 2.</summary>
    public static FactorizationResult Binary(
        Table table, int rank, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(table, rank, isBoolean: false, new SolveClock(options, cancellationToken));

    /// <summary>The best union of <paramref name="rank"/> blocks: an entry that any blocks cover is approximated by 1.</summary>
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
            : new TableForm(table.Core.Affine(1, -2), table.ApproximateRank + 1, Domain.Binary, Sense.Minimize)
            {
                Constant = table.Core.SumOfSquares(),
            }.Solve(clock);

        // The largest block comes first.
        IEnumerable<ulong[][]> components = outcome.Chosen.Chunk(table.Shape.Count).Select(Patterns.Tidy)
            .OrderByDescending(component => TableData.CountOf(component.Select(bits => Numerics.Bits.Count(bits))));
        outcome = outcome with
        {
            Chosen = [.. components.SelectMany(component => component)],
            Bound = outcome.Bound.Sign < 0 ? Rationals.Rational.Zero : outcome.Bound,
        };
        return new FactorizationResult(table.Lift(outcome), table.Shape.Count);
    }
}

/// <summary>The blocks of a factorization, and its squared error.</summary>
public sealed class FactorizationResult : Result
{
    internal FactorizationResult(Outcome outcome, int order)
        : base(outcome) => Components = [.. Chosen.Select(IndicesOf).Chunk(order)];

    /// <summary>For each block, the largest first, its indices in each mode.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<int>>> Components { get; }
}
