using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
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
            Combine(high.Statistics, low.Statistics)));

        static Rational Max(Rational first, Rational second) => first >= second ? first : second;
    }

    /// <summary>The heaviest submatrix, or subtensor, that has no zero entry: a zero is the absence of an edge.</summary>
    public static SubmatrixResult HeaviestBiclique(
        Table table, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.ApproximateRank is not null)
            throw new UnsuitableInputException(
                "A biclique depends on which entries are exactly zero, so it has no approximate rank.");
        var clock = new SolveClock(options, cancellationToken);
        DenseTable edges = table.Core.ToDense().Complete();

        // A non-edge costs more than any one slice of this mode can gain, so dropping the slice that holds it always pays.
        (int mode, BigInteger gain) = edges.Shape
            .Select((_, j) => (Mode: j, Gain: edges.SliceKeys(j).Max(slice => slice.SignedTotals().Positive)))
            .MinBy(candidate => candidate.Gain);
        var penalized = new DenseTable(edges.Shape, DenseTable.Map(edges.Entries, (entry, _) => entry.IsZero ? -gain - 1 : entry));
        Outcome outcome = new TableObjective(penalized, null, Domain.Binary, Sense.Maximize).Solve(clock);
        ulong[][] chosen = WithoutNonEdges(edges, outcome.Chosen, mode);
        return ResultOf(table, outcome with { Chosen = chosen, Value = edges.Evaluate(chosen, Domain.Binary) });
    }

    /// <summary>Empties every mode when one is empty, since the submatrix then holds no entry.</summary>
    internal static ulong[][] Tidy(ulong[][] chosen) =>
        chosen.Any(bits => Bits.Count(bits) == 0) ? [.. chosen.Select(bits => new ulong[bits.Length])] : chosen;

    private static TableObjective SumOf(Table table, Sense sense) => new(table.Core, table.ApproximateRank, Domain.Binary, sense);

    private static SolveStatistics Combine(SolveStatistics first, SolveStatistics second)
    {
        // Each solve saves only its own state, so a save by the second does not make up for one that the first lost.
        string? checkpointError = second.CheckpointError ?? first.CheckpointError;
        return second with
        {
            Nodes = first.Nodes + second.Nodes,
            ExactFallbacks = first.ExactFallbacks + second.ExactFallbacks,
            CheckpointError = checkpointError,
            Warning = checkpointError ?? second.Warning,
        };
    }

    private static SubmatrixResult ResultOf(Table table, Outcome outcome) =>
        new(table.Lift(outcome with { Chosen = Tidy(outcome.Chosen) }));

    // Only a solve that was stopped early can hold a non-edge.
    private static ulong[][] WithoutNonEdges(DenseTable edges, ulong[][] chosen, int mode)
    {
        chosen = [.. chosen.Select(bits => bits.ToArray())];
        Unfolding[] views = [.. edges.Shape.Select((_, j) => new Unfolding(edges.Shape, j))];
        for (int p = 0; p < edges.Entries.Count; p++)
        {
            bool isInside = edges.Numerators.SignAt(p) == 0;
            for (int j = 0; j < views.Length && isInside; j++)
                isInside = Bits.Get(chosen[j], views[j].IndexOf(p));
            if (isInside)
                Bits.Clear(chosen[mode], views[mode].IndexOf(p));
        }

        return chosen;
    }
}
