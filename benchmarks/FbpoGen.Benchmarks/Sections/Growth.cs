using FbpoGen.Benchmarks.Tool;
using static FbpoGen.Benchmarks.Tool.Pieces;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Synthetic inputs that grow in one way each, at a large size and at ten times that. Each job is nearly linear.</summary>
internal static class Growth
{
    private static Random _random = new(1);

    public static void Print()
    {
        using var tool = new InstalledTool();
        Report.Table("Growth", ["Input", "n", "At n", "At 10 n"], Cases().Select(next =>
            new[] { next.Name, $"{next.Size:N0}", Measure(tool, next, 1), Measure(tool, next, 10) }));
    }

    private static string Measure(InstalledTool tool, Case input, int scale)
    {
        _random = new Random(1);
        string[] words = input.Command.Split(' ');
        tool.Save(words[1], input.Text(input.Size * scale));
        ToolRun run = tool.Run([.. words, "--json", "--threads", "1"], heapBytes: 4L << 30, patience: 30);
        return run.Output.Contains("\"optimal\"", StringComparison.Ordinal) ? run.Cost : $"failed after {run.Cost} {run.Errors}";
    }

    private static int Weight() => _random.Next(-999, 1000);

    private static string LongWeight(int digits) => (Weight() < 0 ? "-" : "") + List(digits, _ => $"{_random.Next(1, 10)}", "");

    private static string Weights(int count, string separator = ",") => List(count, _ => $"{Weight()}", separator);

    private static string Pair(int first, int second, int size) => Term(Factor(first, Weights(size)), Factor(second, Weights(size)));

    private static IEnumerable<Case> Cases() =>
    [
        new("n labelled variables a block", 100_000, "solve p.json", n => Problem(
            2, j => Block(j, n, $""","labels":[{List(n, k => $"\"item {k}\"")}]"""), 2, _ => Pair(0, 1, n))),
        new("n variables in groups of ten", 10_000, "solve p.json", n => Problem(
            2, j => Block(j, n, $$""","limits":[{"atMost":2,"groups":[{{List(n, k => $"{k / 10}")}}]}]"""), 2, _ => Pair(0, 1, n))),
        new("n terms on two blocks of 12", 10_000, "solve p.json", n => Problem(2, j => Block(j, 12), n, _ => Pair(0, 1, 12))),
        new("n separate pairs of blocks", 1000, "solve p.json", n => Problem(2 * n, j => Block(j, 5), 2 * n, t => Pair(t, t ^ 1, 5))),
        new("n blocks, each with a square", 1000, "solve p.json", n => Problem(n, j => Block(j, 5), n, t =>
            Factor(t, Weights(5)) is var factor ? Term(factor, factor) : "")),
        new("One product of n blocks", 25, "solve p.json", n => Problem(n, j => Block(j, 3), 1, _ =>
            Term([.. Enumerable.Range(0, n).Select(j => Factor(j, Weights(3)))]))),
        new("Weights of n digits", 1000, "solve p.json", n => Problem(2, j => Block(j, 100), 2, _ =>
            Term(Factor(0, List(100, _ => LongWeight(n))), Factor(1, List(100, _ => LongWeight(n)))))),
        new("A table of n rows and 8 columns", 100_000, "submatrix t.csv", n => Each(n, k => $"row {k},{Weights(8)}\n")),
        new("A table of 8 rows and n columns", 100_000, "bell t.csv", n => Each(8, _ => $"{Weights(n)}\n")),
        new("n rows of 12 doubles", 10_000, "bell t.csv", n => Each(n, _ => $"{List(12, _ => $"{_random.NextDouble() - 0.5}")}\n")),
        new("n sparse entries", 100_000, "cutnorm t.tns", n => Each(n, k => $"{k / 4 + 1} {k % 4 + 1} {Weight()}\n")),
        new("n positive entries over n/10 × n/10", 100_000, "submatrix t.tns", n =>
            Each(n, k => $"{k / 10 + 1} {(k / 10 + 997 * (k % 10)) % (n / 10) + 1} {1000 + Weight()}\n")),
        new("n named edges over n/10 × n/10", 100_000, "submatrix t.edges", n =>
            Each(n, k => $"user{k / 10},item{(k / 10 + 997 * (k % 10)) % (n / 10)}\n")),
        new("n rows of 6 marks, at rank 2", 100_000, "factorize t.csv --rank 2 --boolean", n =>
            Each(n, _ => $"{List(6, _ => $"{_random.Next(2)}")}\n")),
        new("n points in the plane", 100_000, "l1pca t.csv --center", n => Each(n, _ => $"{Weights(2)}\n")),
        new("n lines through the origin", 100_000, "cells t.csv", n => Each(n, _ => $"{Weights(2)}\n")),
        new("n separate triangles", 10_000, "maxcut g.txt", n =>
            Each(3 * n, k => $"{k + 1} {k - k % 3 + (k + 1) % 3 + 1} {Weight()}\n").Prepend($"{3 * n} {3 * n}\n")),
        new("n OPB constraints", 10_000, "solve p.opb", n =>
            ["min:", .. Each(2 * n, k => $" {Weight():+0;-0} x{k + 1}"), ";\n",
                .. Each(n, k => $"1 x{2 * k + 1} +1 x{2 * k + 2} = 1;\n")]),
        new("n PIP definitions", 10_000, "solve p.pip", n =>
        [
            "Minimize\n obj:", .. Each(n, k => $" + s{k}\n"), "Subject to\n",
            .. Each(n, k => $" s{k} {Weight():+0;-0} x{k} y{k} >= 0\n"),
            "Bounds\n", .. Each(n, k => $" s{k} free\n"), "Binary\n", .. Each(n, k => $" x{k} y{k}\n"), "End\n",
        ]),
    ];

    private sealed record Case(string Name, int Size, string Command, Func<int, IEnumerable<string>> Text);
}
