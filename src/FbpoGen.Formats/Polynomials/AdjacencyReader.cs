using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Turns a square table into a graph.</summary>
internal static class AdjacencyReader
{
    public static Graph Of(SquareTable table, InputFile file)
    {
        string NameOf(int vertex) => table.Labels?[vertex] is { } label ? Excerpt.Quote(label) : $"{vertex + table.FirstNumber}";
        List<(int, int, Rational)> edges = Undirected(table.Entries, file, NameOf);
        return new Graph(table.Size, edges, table.FirstNumber, table.Facts) { Labels = table.Labels };
    }

    /// <summary>The edges keep the file's order, which a table does not, since stored checkpoints depend on it.</summary>
    public static Graph ReadMatrixMarket(InputFile file)
    {
        EntryList entries = MatrixMarketReader.Read(file);
        if (entries.Shape[0] != entries.Shape[1] || entries.Missing.Count > 0)
            throw file.Error(
                "An adjacency matrix must be square, with no missing entries. "
                + $"This one is {entries.Shape[0]} × {entries.Shape[1]}.");
        Weights values = entries.Values.Build();
        IEnumerable<(int, int, Rational)> arcs = entries.Indices[0].Zip(entries.Indices[1], values);
        return new Graph(entries.Shape[0], Undirected(arcs, file, vertex => $"{vertex + 1}"), FirstNumber: 1, ["Matrix Market"]);
    }

    // An edge may be given in one direction or in both.
    private static List<(int, int, Rational)> Undirected(
        IEnumerable<(int, int, Rational)> entries, InputFile file, Func<int, string> nameOf)
    {
        Dictionary<(int From, int To), Rational> arcs = [];
        foreach ((int from, int to, Rational weight) in entries)
            arcs[(from, to)] = arcs.GetValueOrDefault((from, to), Rational.Zero) + weight;

        List<(int, int, Rational)> edges = [];
        foreach (((int from, int to), Rational weight) in arcs.Where(arc => !arc.Value.IsZero))
        {
            Rational back = arcs.GetValueOrDefault((to, from), Rational.Zero);
            if (!back.IsZero && back != weight)
                throw file.Error(
                    $"Entries ({nameOf(from)}, {nameOf(to)}) and ({nameOf(to)}, {nameOf(from)}) differ, so the graph is directed.");
            if (back.IsZero || from < to)
                edges.Add((from, to, weight));
        }

        return edges;
    }
}
