using System.Numerics;
using FbpoGen.Methods.Intersecting;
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

    // In seconds. Branch adds up each entry of the longer side for each subset of the shorter, at worst.
    private const double Negligible = 0.2, BranchPerEntry = 5e-11;

    private const int LowRank = 8;

    // Finding the rank takes the dense table, which is not made for a large and very sparse one.
    private const double FewCells = 1e6, CellsPerEdge = 50;

    public static Outcome Heaviest(Table table, SolveClock clock)
    {
        ListedTable edges = EdgesOf(table);
        if (edges.Shape.Length != 2)
            return WithPenalties(edges.ToDense(), clock);
        var graph = new BicliqueModel(edges, [0, 0]);

        // A saved search goes on in its own form. Release 1.0 had only the penalties.
        bool staysGraph = !edges.CanBeDense || (clock.CheckpointBeginsWith(graph) ?? !PrefersPenalties(edges, graph, clock.Options));
        return staysGraph ? clock.Solve(graph) : WithPenalties(edges.ToDense(), clock);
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

    private static bool PrefersPenalties(ListedTable edges, BicliqueModel model, SolveOptions options)
    {
        if (options.Method is not (SolveMethod.Auto or SolveMethod.Semidefinite))
            return options.Method != SolveMethod.Intersect;

        // The bounds of Intersect count entries. They are tight where all weights are equal, and loose where they are not.
        IntegerVector weights = model.Graph.Weights;
        if (Enumerable.Range(0, weights.Length).All(edge => weights.Compare(0, edge) == 0))
            return false;
        int[] sizes = model.Graph.CountJoined();
        double cells = TableData.CountOf(sizes), seconds = IntersectEngine.UnprunedSeconds(sizes, weights.Length);
        if (seconds > Negligible && Math.ScaleB(BranchPerEntry * sizes.Max(), sizes.Min()) < seconds)
            return true;

        // Among items with negative entries and the same zeros, Intersect tries every subset, whatever its estimate says.
        bool isSigned = !weights.SignedTotals().Negative.IsZero, hasFewZeros = weights.Length > (1 - FewZeros) * cells;
        bool isRankWorthFinding = cells <= Math.Max(FewCells, CellsPerEdge * weights.Length);
        return isSigned && (hasFewZeros || (isRankWorthFinding && HasLowRank(edges)));
    }

    private static bool HasLowRank(ListedTable edges)
    {
        SolvePlan plan = Penalized(edges.ToDense()).Objective.ToProblem().Explain(new SolveOptions { Method = SolveMethod.Search });
        return plan.Parts.All(part => part.All(block => block.Rank <= LowRank));
    }

    // A non-edge costs more than any one slice of the mode can gain, so dropping the slice that holds it always pays.
    private static (TableObjective Objective, int Mode) Penalized(DenseTable edges)
    {
        (int mode, BigInteger gain) = edges.Shape
            .Select((_, j) => (Mode: j, Gain: edges.SliceKeys(j).Max(slice => slice.SignedTotals().Positive)))
            .MinBy(candidate => candidate.Gain);
        var penalized = new DenseTable(edges.Shape, DenseTable.Map(edges.Entries, (entry, _) => entry.IsZero ? -gain - 1 : entry));
        return (new TableObjective(penalized, null, Domain.Binary, Sense.Maximize), mode);
    }

    private static Outcome WithPenalties(DenseTable edges, SolveClock clock)
    {
        (TableObjective objective, int mode) = Penalized(edges);
        Outcome outcome = objective.Solve(clock);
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
