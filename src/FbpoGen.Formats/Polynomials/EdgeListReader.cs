using FbpoGen.Formats.Tables;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads the formats that list pairs with weights: qbsolv's .qubo, Biq Mac's .sparse, and graphs.</summary>
internal static class EdgeListReader
{
    /// <summary>Minimizes. Nodes count from 0, and a coupler counts once.</summary>
    public static Polynomial ReadQubo(InputFile file, Sense? sense)
    {
        var lines = new WordReader(file, "cC#");
        if (!lines.NextLine() || lines.Count != 6 || lines.Lowercase(0) != "p" || lines.Lowercase(1) != "qubo")
            throw lines.Error("Expected the program line, 'p qubo TOPOLOGY MAXNODES NODES COUPLERS'.");
        int size = lines.Size(3, 0, "largest number of nodes");
        long count = lines.Whole(4, 0, long.MaxValue / 2, "number of nodes")
            + lines.Whole(5, 0, long.MaxValue / 2, "number of couplers");
        List<(int From, int To, Rational Weight)> entries = ReadEdges(file, lines, size, count, first: 0);
        return new Polynomial(
            new Block("x", size), entries.Select(next => new Monomial(next.Weight, next.From, next.To)), sense ?? Sense.Minimize);
    }

    /// <summary>Minimizes xᵀQx for a symmetric Q given by one triangle, so an entry off the diagonal counts twice.</summary>
    public static Polynomial ReadSparse(InputFile file, Sense? sense)
    {
        (int size, List<(int From, int To, Rational Weight)> entries) = ReadCounted(file);
        HashSet<(int, int)> pairs = [.. entries.Select(next => (next.From, next.To))];
        foreach ((int i, int j) in pairs.Where(pair => pair.Item1 < pair.Item2 && pairs.Contains((pair.Item2, pair.Item1))))
            throw file.Error(
                $"Both ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) are given, "
                + "but this format holds one triangle and counts it twice.");
        IEnumerable<Monomial> monomials = entries.Select(
            next => new Monomial(next.Weight * (next.From == next.To ? 1 : 2), next.From, next.To));
        return new Polynomial(new Block("x", size), monomials, sense ?? Sense.Minimize);
    }

    /// <summary>Reads a rudy edge list or a Matrix Market adjacency matrix. Vertices count from 1 in both.</summary>
    public static (int Vertices, List<(int From, int To, Rational Weight)> Edges) ReadGraph(InputFile file)
    {
        if (file.Extension != "mtx" && !MatrixMarketReader.Recognizes(file))
            return ReadCounted(file);
        EntryList entries = MatrixMarketReader.Read(file);
        if (entries.Shape[0] != entries.Shape[1] || entries.Missing.Count > 0)
            throw file.Error(
                "An adjacency matrix must be square, with no missing entries. "
                + $"This one is {entries.Shape[0]} × {entries.Shape[1]}.");

        Weights values = entries.Values.Build();
        Dictionary<(int From, int To), Rational> arcs = [];
        for (int e = 0; e < values.Count; e++)
        {
            (int, int) arc = (entries.Indices[2 * e], entries.Indices[2 * e + 1]);
            arcs[arc] = arcs.GetValueOrDefault(arc, Rational.Zero) + values[e];
        }

        List<(int, int, Rational)> edges = [];
        foreach (((int from, int to), Rational weight) in arcs.Where(arc => !arc.Value.IsZero))
        {
            Rational back = arcs.GetValueOrDefault((to, from), Rational.Zero);
            if (!back.IsZero && back != weight)
                throw file.Error(
                    $"Entries ({from + 1}, {to + 1}) and ({to + 1}, {from + 1}) differ, so this is not an undirected graph.");
            if (back.IsZero || from < to)
                edges.Add((from, to, weight));
        }

        return (entries.Shape[0], edges);
    }

    private static (int Size, List<(int From, int To, Rational Weight)> Edges) ReadCounted(InputFile file)
    {
        var lines = new WordReader(file, "#%");
        lines.NextLine();
        lines.Expect(2, "the size and the number of entries");
        int size = lines.Size(0, 0, "size");
        return (size, ReadEdges(file, lines, size, lines.Whole(1, 0, long.MaxValue, "number of entries"), first: 1));
    }

    private static List<(int From, int To, Rational Weight)> ReadEdges(
        InputFile file, WordReader lines, int size, long count, int first)
    {
        List<(int From, int To)> pairs = [];
        var numbers = new NumberList(file);
        foreach (long _ in lines.Announced(count))
        {
            lines.Expect(3, "two indices and a weight");
            pairs.Add((IndexAt(0), IndexAt(1)));
            numbers.Add(lines.Number(2));
        }

        return [.. pairs.Zip(numbers.Build(), (pair, weight) => (pair.From, pair.To, weight))];

        int IndexAt(int word) => (int)lines.Whole(word, first, size - 1 + first, "index") - first;
    }
}
