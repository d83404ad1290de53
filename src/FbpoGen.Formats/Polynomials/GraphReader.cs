using FbpoGen.Formats.Tables;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads a graph in any format. Its content says which where it can, and otherwise it is taken for rudy's.</summary>
internal static class GraphReader
{
    private const string Comments = "#%", DimacsComments = "cC#%";

    public static Graph Read(InputFile file, GraphOptions options) => ForeignText.Explaining(file, () => options.Format switch
    {
        GraphFormat.Rudy => ReadRudy(file),
        GraphFormat.Dimacs => ReadDimacs(file),
        GraphFormat.Edges => Of(new SquareTable(file, options.Table, TableFormat.Edges), file),
        GraphFormat.Matrix => Of(new SquareTable(file, options.Table), file),
        _ => ReadAny(file, options),
    }, expectsGraph: true);

    private static Graph ReadAny(InputFile file, GraphOptions options)
    {
        TableFormat table = TableReader.Detect(file);
        if (table == TableFormat.Mtx)
            return ReadMatrixMarket(file);
        if (table is TableFormat.Npy or TableFormat.Xlsx or TableFormat.Literal or TableFormat.Edges && !IsRudy(file, table))
            return Of(new SquareTable(file, options.Table), file);
        var first = new WordReader(file, DimacsComments);
        if (first.NextLine() && first.Lowercase(0) == "p" && first.Count > 2)
            return ReadDimacs(file);
        try
        {
            return ReadRudy(file);
        }
        catch (ReadException error)
        {
            throw error.With(
                Remedy.Format("If the file does not begin with the numbers of vertices and edges, but is a plain list", GraphFormat.Edges),
                Remedy.Format("If it is an adjacency table", GraphFormat.Matrix));
        }
    }

    // A name that ends in .edges may be a rudy file's. Its first line then has one field fewer than the next.
    private static bool IsRudy(InputFile file, TableFormat table) =>
        table == TableFormat.Edges && new WordReader(file, Comments) is var lines
        && lines.NextLine() && lines.Count == 2 && int.TryParse(lines[1], out _) && lines.NextLine() && lines.Count == 3;

    private static Graph ReadRudy(InputFile file)
    {
        var lines = new WordReader(file, Comments);
        if (!lines.NextLine() || lines.Count is not (2 or 3))
            throw lines.Unexpected("the numbers of vertices and edges");
        (int size, long count) = (lines.Size(0, 0, "number of vertices"), lines.Whole(1, 0, long.MaxValue, "number of edges"));
        if (lines.Count == 3)
            file.Note(lines.Offset, $"This line is read as the numbers of vertices and edges. Its third field, {Excerpt.Quote(lines[2])}, is left out.");

        var edges = new PairList(file);
        int fields = 0;
        foreach (long line in lines.Announced(count))
        {
            fields = line > 0 ? fields : lines.Count == 2 ? 2 : 3;
            lines.Expect(fields, fields == 2 ? "two vertices" : "two vertices and a weight");
            edges.Add(lines, 0, 0, size);
        }

        return Of(edges, size, isWeighted: fields == 3, file, "rudy");
    }

    private static Graph ReadDimacs(InputFile file)
    {
        var lines = new WordReader(file, DimacsComments);
        if (!lines.NextLine() || lines.Count != 4 || lines.Lowercase(0) != "p" || lines.Lowercase(1) is not ("edge" or "edges" or "col"))
            throw lines.Error("Expected the problem line, 'p edge VERTICES EDGES'.");
        (int size, long count) = (lines.Size(2, 0, "number of vertices"), lines.Whole(3, 0, long.MaxValue, "number of edges"));
        var edges = new PairList(file);
        (int? firstNodeLine, bool isWeighted) = (null, false);
        while (lines.NextLine())
        {
            if (lines[0] is [(byte)'n' or (byte)'v'])
            {
                firstNodeLine ??= lines.Offset;
                continue;
            }

            if (lines[0] is not [(byte)'e'] || lines.Count is not (3 or 4))
                throw lines.Error("Expected an edge, as 'e FROM TO' and perhaps a weight.");
            edges.Add(lines, 1, 0, size);
            isWeighted |= lines.Count == 4;
        }

        if (firstNodeLine is not null)
            file.Note(firstNodeLine, "What is said of single vertices is left out.");

        // Some files count each edge twice, and some list it twice.
        Graph graph = Of(edges, size, isWeighted, file, "DIMACS");
        return count == edges.Pairs.Count || count == graph.Edges.Count ? graph
            : count == 2L * edges.Pairs.Count ? Noted(graph)
            : throw file.Error($"The file has {Excerpt.Count(edges.Pairs.Count, "edge")}, but its header announces {count:N0}.");

        Graph Noted(Graph half)
        {
            file.Note(null, "The header announces twice the edges that the file has. It counts each both ways, or the file is cut short.");
            return half;
        }
    }

    private static Graph Of(PairList list, int size, bool isWeighted, InputFile file, string format)
    {
        int first = list.Pairs.Exists(pair => pair.From == 0 || pair.To == 0) ? 0 : 1;
        if (first == 0 && list.Pairs.Exists(pair => pair.From == size || pair.To == size))
            throw file.Error($"The edges have both vertex 0 and vertex {size}, but the header announces only {size} vertices.");
        List<(int From, int To, Rational Weight)> edges = list.Build(first);
        List<(int From, int To, Rational Weight)> distinct =
            [.. edges.DistinctBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)))];
        if (edges.Count - distinct.Count is > 0 and int repeats)
        {
            string rule = isWeighted ? "The weights of an edge that is listed again, in either direction, add up" : "An edge without a weight counts once";
            file.Note(null, $"{rule}. The file has {Excerpt.Count(repeats, "repeat")}.");
        }

        return new Graph(size, isWeighted ? edges : distinct, first, [$"{format}, numbered from {first}", isWeighted ? "with weights" : "no weights"]);
    }

    private static Graph Of(SquareTable table, InputFile file)
    {
        string NameOf(int vertex) => table.Labels?[vertex] is { } label ? Excerpt.Quote(label) : $"{vertex + table.FirstNumber}";
        return new Graph(table.Size, Undirected(table.Entries, file, NameOf), table.FirstNumber, table.Facts) { Labels = table.Labels };
    }

    // The edges keep the file's order, on which stored checkpoints depend.
    private static Graph ReadMatrixMarket(InputFile file)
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
    private static List<(int, int, Rational)> Undirected(IEnumerable<(int, int, Rational)> entries, InputFile file, Func<int, string> nameOf)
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
                    $"Entries ({nameOf(from)}, {nameOf(to)}) and ({nameOf(to)}, {nameOf(from)}) differ, so this is not an undirected graph.");
            if (back.IsZero || from < to)
                edges.Add((from, to, weight));
        }

        return edges;
    }
}
