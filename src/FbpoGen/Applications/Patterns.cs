using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>The best submatrix of a matrix, or subtensor of a tensor. Its indices need not be adjacent, and it may be empty.</summary>
public static class Patterns
{
    /// <summary>The submatrix, or subtensor, whose entries have the largest sum.</summary>
    public static SubmatrixResult MaxSumSubmatrix(
        Table table, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        return ResultOf(table, SumOf(table, Sense.Maximize).Solve(new SolveClock(options, cancellationToken)));
    }

    /// <summary>
    /// The submatrix, or subtensor, whose sum has the largest magnitude. The value is not divided by the table's size.
    /// </summary>
    public static SubmatrixResult CutNorm(Table table, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        var clock = new SolveClock(options, cancellationToken);
        Rational anything = table.Core.MagnitudeBound();
        Outcome high = SumOf(table, Sense.Maximize).Solve(
            clock,
            report => report with { ExactBound = Max(report.ExactBound, anything), ShareDone = report.ShareDone / 2 },
            sharers: 2);
        Outcome low = SumOf(table, Sense.Minimize).Solve(clock, report => report with
        {
            ExactValue = Max(high.Value, -report.ExactValue),
            ExactBound = Max(high.Bound, -report.ExactBound),
            ShareDone = (1 + report.ShareDone) / 2,
        });

        return ResultOf(table, new Outcome(
            high.Value >= -low.Value ? high.Chosen : low.Chosen,
            Max(high.Value, -low.Value),
            Max(high.Bound, -low.Bound),
            Sense.Maximize,
            high.Bound >= -low.Bound ? high.StopReason : low.StopReason,
            high.Statistics.Then(low.Statistics)));

        static Rational Max(Rational first, Rational second) => first >= second ? first : second;
    }

    /// <summary>The heaviest submatrix, or subtensor, that has no zero entry: a zero is the absence of an edge.</summary>
    public static SubmatrixResult HeaviestBiclique(
        Table table, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        return ResultOf(table, Bicliques.Heaviest(table, new SolveClock(options, cancellationToken)));
    }

    /// <summary>The heaviest submatrix of a matrix that has no zero entry, among those of at least a given size.</summary>
    /// <param name="table">The matrix.</param>
    /// <param name="minRows">The fewest rows, which is 1 or more.</param>
    /// <param name="minColumns">The fewest columns, which is 1 or more.</param>
    /// <param name="options">The time limit, threads and so on. The method is always <see cref="SolveMethod.Intersect"/>.</param>
    /// <param name="cancellationToken">Stops early, with the best submatrix so far.</param>
    /// <exception cref="InfeasibleException">Every submatrix of that size has a zero.</exception>
    /// <exception cref="NoSolutionFoundException">The solve was stopped before it found one.</exception>
    public static SubmatrixResult HeaviestBicliqueWithMinSize(
        Table table, int minRows, int minColumns, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(minRows);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(minColumns);
        return ResultOf(table, Bicliques.HeaviestAtLeast(table, minRows, minColumns, new SolveClock(options, cancellationToken)));
    }

    /// <summary>Empties every mode when one is empty, since the submatrix then holds no entry.</summary>
    internal static ulong[][] Tidy(ulong[][] chosen) =>
        chosen.Any(bits => Bits.Count(bits) == 0) ? [.. chosen.Select(bits => new ulong[bits.Length])] : chosen;

    private static TableObjective SumOf(Table table, Sense sense) => new(table.Core, table.ApproximateRank, Domain.Binary, sense);

    private static SubmatrixResult ResultOf(Table table, Outcome outcome) =>
        new(table.Lift(outcome with { Chosen = Tidy(outcome.Chosen) }));
}
