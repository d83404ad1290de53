using FbpoGen.Applications;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>
/// Max cut, bicliques and factorizations on synthetic data. Each method that is theirs alone stands beside the next best.
/// </summary>
internal static class Fields
{
    private const double Limit = 20, Brief = 3;
    private const int Seeds = 3;

    public static void Print()
    {
        (int, double, int)[] graphs = [(60, 0.5, 0), (80, 0.5, 0), (100, 0.5, 0), (80, 1, 10), (100, 1, 10), (250, 0.02, 0)];
        Report.Table("Max cut, proved", ["Vertices", "Density", "Weights", "Auto", "Exhaustive, first seed"], graphs.Select(CutRow));
        Report.Table(
            "Max cut, past a proof", ["Vertices", "Degree", "With no limit", "Gap", $"Gap at {Limit} s"],
            new[] { (800, 48), (2000, 20), (5000, 5), (20_000, 5) }.Select(LargeCutRow));
        Report.Table(
            "Bicliques", ["Table", "Intersect", "Branch, with a penalty on zeros"],
            new[] { (300, 300, 0.1), (1000, 1000, 0.1), (100, 100, 0.5), (60, 60, 0.9), (200, 200, 0.5) }.Select(BicliqueRow));
        Report.Table(
            "Boolean factorizations of planted blocks", ["Table", "Rank", "Planted error", "Error", "Bound", "Time"],
            new[] { (40, 2, 6), (100, 2, 20), (300, 1, 60), (300, 5, 40), (1000, 20, 40) }.Select(FactorizationRow));
    }

    private static string[] CutRow((int Vertices, double Density, int Weight) graph)
    {
        (int vertices, double density, int weight) = graph;
        MaxCutResult Solve(int seed, SolveMethod method) =>
            MaxCut.Solve(vertices, Graph(vertices, density, weight, seed), Timing.Options(Limit, method));
        string times = string.Join(", ", Enumerable.Range(1, Seeds).Select(seed => Describe(Solve(seed, SolveMethod.Auto))));
        string weights = weight == 0 ? "1" : $"within ±{weight}";
        return [$"{vertices}", $"{density:P0}", weights, times, Describe(Solve(1, SolveMethod.Exhaustive))];
    }

    private static string[] LargeCutRow((int Vertices, int Degree) graph)
    {
        (int, int, Rational)[] edges = Graph(graph.Vertices, (double)graph.Degree / graph.Vertices, weight: 0, seed: 1);
        MaxCutResult unlimited = MaxCut.Solve(graph.Vertices, edges, new SolveOptions { Threads = 1 });
        MaxCutResult limited = MaxCut.Solve(graph.Vertices, edges, Timing.Options(Limit));
        return [$"{graph.Vertices:N0}", $"{graph.Degree}", TimeOf(unlimited), $"{unlimited.Gap:P2}", $"{limited.Gap:P2}"];
    }

    private static string[] BicliqueRow((int Rows, int Columns, double Density) shape)
    {
        var random = new Random(1);
        Table table = TableOf(shape.Rows, shape.Columns, (_, _) => random.NextDouble() < shape.Density);
        string By(SolveMethod method) => Describe(Patterns.HeaviestBiclique(table, Timing.Options(Limit, method)));
        return [$"{shape.Rows:N0} × {shape.Columns:N0}, {shape.Density:P0} ones", By(SolveMethod.Auto), By(SolveMethod.Branch)];
    }

    // Square blocks along the diagonal, with one entry in twenty flipped.
    private static string[] FactorizationRow((int Size, int Rank, int Side) planted)
    {
        var random = new Random(1);
        int flips = 0;
        bool Entry(int row, int column)
        {
            bool isFlipped = random.Next(20) == 0;
            bool isInBlock = row / planted.Side == column / planted.Side && row / planted.Side < planted.Rank;
            flips += isFlipped ? 1 : 0;
            return isInBlock != isFlipped;
        }

        Table table = TableOf(planted.Size, planted.Size, Entry);
        FactorizationResult result = Factorization.Boolean(table, planted.Rank, Timing.Options(planted.Rank > 2 ? Brief : Limit));
        string shape = $"{planted.Size:N0} × {planted.Size:N0}";
        return [shape, $"{planted.Rank}", $"{flips:N0}", $"{result.Value:N0}", $"{result.Bound:N0}", TimeOf(result)];
    }

    // Every edge weighs 1 if the largest weight is given as 0.
    private static (int, int, Rational)[] Graph(int vertices, double density, int weight, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. from first in Enumerable.Range(0, vertices)
               from second in Enumerable.Range(0, first).Where(_ => random.NextDouble() < density)
               select (first, second, (Rational)(weight == 0 ? 1 : random.Next(-weight, weight + 1))),
        ];
    }

    private static Table TableOf(int rows, int columns, Func<int, int, bool> isOne) =>
        Table.FromDense(
            [rows, columns], Weights.From(Enumerable.Range(0, rows * columns).Select(p => isOne(p / columns, p % columns) ? 1 : 0)));

    private static string TimeOf(SolveResult result) => Report.Time(result.Statistics.Elapsed.TotalSeconds);

    private static string Describe(SolveResult result) =>
        result.Status == SolveStatus.Optimal ? TimeOf(result) : $"a gap of {result.Gap:P0}";
}
