using FbpoGen.Formats.Text;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>
/// Reads the graphs that announce their vertices and edges: rudy's and DIMACS's. Vertices count from 1, unless any is 0.
/// </summary>
internal static class CountedGraphReader
{
    private const string RudyComments = "#%", DimacsComments = "cC#%";

    public static bool IsDimacs(InputFile file)
    {
        var lines = new WordReader(file, DimacsComments);
        return lines.NextLine() && lines.Lowercase(0) == "p" && lines.Count > 2;
    }

    /// <summary>Whether a line of two counts stands above a weighted edge.</summary>
    public static bool IsWeightedRudy(InputFile file)
    {
        var lines = new WordReader(file, RudyComments);
        bool hasCounts = lines.NextLine() && lines.Count == 2 && int.TryParse(lines[0], out _) && int.TryParse(lines[1], out _);
        return hasCounts && lines.NextLine() && lines.Count == 3;
    }

    public static Graph ReadRudy(InputFile file)
    {
        var lines = new WordReader(file, RudyComments);
        if (!lines.NextLine() || lines.Count is not (2 or 3))
            throw lines.Unexpected("the numbers of vertices and edges");
        (int size, long count) = Counts(lines, word: 0);
        if (lines.Count == 3)
            file.Note(lines.Offset, $"After the numbers of vertices and edges, {Excerpt.Quote(lines[2])} is left out.");

        var edges = new PairList(file);
        bool? isWeighted = null;
        foreach (long _ in lines.Announced(count))
        {
            isWeighted ??= lines.Count != 2;
            lines.Expect(isWeighted.Value ? 3 : 2, isWeighted.Value ? "two vertices and a weight" : "two vertices");
            edges.Add(lines, 0, 0, size);
        }

        return Build(edges, size, isWeighted == true, file, "rudy");
    }

    public static Graph ReadDimacs(InputFile file)
    {
        var lines = new WordReader(file, DimacsComments);
        bool isProblemLine = lines.NextLine() && lines.Count == 4 && lines.Lowercase(0) == "p";
        if (!isProblemLine || lines.Lowercase(1) is not ("edge" or "edges" or "col"))
            throw lines.Error("Expected the problem line, 'p edge VERTICES EDGES'.");
        (int size, long count) = Counts(lines, word: 2);
        var edges = new PairList(file);
        List<int> vertexLines = [];
        bool isWeighted = false;
        while (lines.NextLine())
        {
            if (lines[0] is [(byte)'n' or (byte)'v'])
            {
                vertexLines.Add(lines.Offset);
                continue;
            }

            if (lines[0] is not [(byte)'e'] || lines.Count is not (3 or 4))
                throw lines.Error("Expected an edge, as 'e FROM TO' and perhaps a weight.");
            edges.Add(lines, 1, 0, size);
            isWeighted |= lines.Count == 4;
        }

        file.NoteLines(vertexLines, "This line is about one vertex, and is left out");
        Graph graph = Build(edges, size, isWeighted, file, "DIMACS");

        // Some files list each edge twice, and some count it twice.
        if (count == edges.Pairs.Count || count == graph.Edges.Count)
            return graph;
        if (count != 2L * edges.Pairs.Count)
            throw file.Error($"The file has {Excerpt.Count(edges.Pairs.Count, "edge")}, but its header announces {count:N0}.");
        file.Note(null, "The header announces twice the file's edges. It counts each both ways, or the file is cut short.");
        return graph;
    }

    private static (int Vertices, long Edges) Counts(WordReader lines, int word) =>
        (lines.Size(word, 0, "number of vertices"), lines.Whole(word + 1, 0, long.MaxValue, "number of edges"));

    private static Graph Build(PairList list, int size, bool isWeighted, InputFile file, string format)
    {
        int first = list.Pairs.Exists(pair => pair.From == 0 || pair.To == 0) ? 0 : 1;
        if (first == 0 && list.Pairs.Exists(pair => pair.From == size || pair.To == size))
            throw file.Error($"The edges have both vertex 0 and vertex {size}, but the header announces only {size} vertices.");
        List<(int From, int To, Rational Weight)> edges = list.Build(first);
        List<(int From, int To, Rational Weight)> distinct =
            [.. edges.DistinctBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)))];
        if (edges.Count - distinct.Count is > 0 and int repeats)
        {
            string rule = isWeighted
                ? "The weights of an edge that is listed again, in either direction, add up"
                : "An edge without a weight counts once";
            file.Note(null, $"{rule}. The file has {Excerpt.Count(repeats, "repeat")}.");
        }

        string[] facts = [$"{format}, numbered from {first}", isWeighted ? "with weights" : "no weights"];
        return new Graph(size, isWeighted ? edges : distinct, first, facts);
    }
}
