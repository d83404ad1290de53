using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Applications;

/// <summary>
/// The two ways to a heaviest biclique. A matrix is a graph, for <see cref="SolveMethod.Intersect"/>. Any table is also a factorized
/// problem, in which a zero costs more than it can gain.
/// </summary>
internal static class Bicliques
{
    // A matrix with negative entries and fewer zeros than this share is mostly a search for the best sum, which degrees do not bound.
    private const double FewZeros = 0.3;

    public static Outcome Heaviest(Table table, SolveClock clock)
    {
        ListedTable edges = EdgesOf(table);
        bool isMethodForced = clock.Options.Method is not (SolveMethod.Auto or SolveMethod.Intersect or SolveMethod.Semidefinite);
        if (edges.Shape.Length != 2 || (edges.CanBeDense && (isMethodForced || PrefersPenalties(edges, clock))))
            return WithPenalties(edges.ToDense(), clock);

        // Release 1.0 had only the penalties, and a search that it saved goes on with them.
        var graph = new BicliqueModel(edges, [0, 0]);
        bool hasOtherSearch = edges.CanBeDense && clock.CheckpointBeginsWith(graph) == false;
        return hasOtherSearch ? WithPenalties(edges.ToDense(), clock) : clock.Solve(graph);
    }

    /// <exception cref="InfeasibleException">There is none of that size.</exception>
    public static Outcome HeaviestAtLeast(Table table, int rows, int columns, SolveClock clock)
    {
        if (table.Shape.Count != 2)
        {
            throw new UnsuitableInputException(
                $"Least numbers of rows and columns need a matrix, but the table's shape is {TableData.Describe(table.Shape)}.");
        }

        try
        {
            return clock.Solve(new BicliqueModel(EdgesOf(table), [rows, columns]));
        }
        catch (InfeasibleException)
        {
            throw new InfeasibleException($"Every submatrix of {TableData.Describe([rows, columns])} or larger has a zero.");
        }
    }

    private static ListedTable EdgesOf(Table table)
    {
        if (table.ApproximateRank is not null)
        {
            throw new UnsuitableInputException(
                "A biclique depends on which entries are exactly zero, so it has no approximate rank.");
        }

        ListedTable edges = table.Core as ListedTable ?? table.Core.ToDense();
        edges.CheckComplete();
        return edges;
    }

    private static bool PrefersPenalties(ListedTable edges, SolveClock clock)
    {
        if (clock.Options.Method != SolveMethod.Auto || edges.Numerators.SignedTotals().Negative.IsZero)
            return false;
        int filled = Enumerable.Range(0, edges.Entries.Count).Count(place => edges.Numerators.SignAt(place) != 0);
        return filled > (1 - FewZeros) * TableData.CountOf(edges.Shape);
    }

    private static Outcome WithPenalties(DenseTable edges, SolveClock clock)
    {
        // A non-edge costs more than any one slice of this mode can gain, so dropping the slice that holds it always pays.
        (int mode, BigInteger gain) = edges.Shape
            .Select((_, j) => (Mode: j, Gain: edges.SliceKeys(j).Max(slice => slice.SignedTotals().Positive)))
            .MinBy(candidate => candidate.Gain);
        var penalized = new DenseTable(edges.Shape, DenseTable.Map(edges.Entries, (entry, _) => entry.IsZero ? -gain - 1 : entry));
        Outcome outcome = new TableObjective(penalized, null, Domain.Binary, Sense.Maximize).Solve(clock);
        ulong[][] chosen = WithoutNonEdges(edges, outcome.Chosen, mode);
        return outcome with { Chosen = chosen, Value = edges.Evaluate(chosen, Domain.Binary) };
    }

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
