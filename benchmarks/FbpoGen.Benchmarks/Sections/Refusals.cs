using FbpoGen.Benchmarks.Tool;
using static FbpoGen.Benchmarks.Tool.Pieces;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>
/// One input past each limit, with the tool's heap capped at 1 GB. Each should be refused within 5 s, or
/// as soon as it is unpacked that far.
/// </summary>
internal static class Refusals
{
    private const long Cap = 1L << 30;
    private const string Trillion = "1000000000000", Market = "%%MatrixMarket matrix";

    public static void Print()
    {
        using var tool = new InstalledTool();
        Report.Table("Refusals", ["Input", "Exit code", "Cost", "Message"], Runs(tool).Select(entry => new[]
        {
            entry.Name, $"{entry.Run.ExitCode}", entry.Run.Cost, entry.Run.Errors[..Math.Min(entry.Run.Errors.Length, 150)],
        }));
    }

    private static IEnumerable<(string Name, ToolRun Run)> Runs(InstalledTool tool)
    {
        foreach ((string name, string command, IEnumerable<string> text) in Files())
        {
            string[] words = command.Split(' ');
            string path = tool.Save(words[1], text);
            yield return (name, tool.Run(words, Cap));
            File.Delete(path);
        }

        foreach (string name in new[] { "t.csv.gz", "t.csv.bz2", "t.csv.xz", "t.xlsx" })
        {
            PackedInputs.Write(tool.Save(name, []), megabytes: 600);
            yield return ($"600 MB packed as {Path.GetExtension(name)}", tool.Run(["bell", name], Cap));
        }

        using (FileStream hollow = File.OpenWrite(tool.Save("hollow.csv", [])))
            hollow.SetLength(3_000_000_000);
        yield return ("A file of 3 GB", tool.Run(["bell", "hollow.csv"], Cap));
        yield return ("Endless standard input", tool.Run(["bell", "-"], Cap, endlessInput: "1,2\n"));
    }

    private static IEnumerable<(string Name, string Command, IEnumerable<string> Text)> Files() =>
    [
        ("A block of 10¹² variables", "solve p.json", Problem(1, _ => $$"""{"name":"x","size":{{Trillion}}}""", 0, _ => "")),
        ("10¹² coordinates", "bell t.mtx", [$"{Market} coordinate real general\n1000000 1000000 {Trillion}\n1 1 1\n"]),
        ("An array of 10¹² entries", "bell t.mtx", [$"{Market} array real general\n1000000 1000000\n1\n"]),
        ("10¹² couplers", "solve p.qubo", [$"p qubo 0 9 0 {Trillion}\n0 1 1\n"]),
        ("10¹² edges", "maxcut g.txt", [$"9 {Trillion}\n1 2 1\n"]),
        ("A tensor index of 10¹²", "bell t.tns", [$"1 1 {Trillion} 1\n"]),
        ("10¹² DIMACS edges", "maxcut g.col", [$"p edge 9 {Trillion}\ne 1 2\n"]),
        ("10¹² Toolbox entries", "bell t.tns", [$"sptensor\n2\n9 9\n{Trillion}\n1 1 1\n"]),
        ("A context of 10¹² marks", "biclique t.cxt", ["B\n\n1000000\n1000000\n\na\n"]),
        ("An edge list of 10¹² rows", "biclique t.edges", [$"{Trillion} 9 1\n1 1\n"]),
        ("A COO index of 10¹²", "solve p.coo", [$"# vartype=SPIN\n0 {Trillion} 1\n"]),
        ("A matrix Q of 10¹² entries", "solve t.mtx --format matrix", [$"{Market} array real general\n1000000 1000000\n1\n"]),
        ("1.1 × 10⁸ ends of edges", "biclique t.edges", Repeat("1 2\n", 55_000_000)),
        ("1.1 × 10⁸ items in transactions", "biclique t.dat --format transactions", Repeat("1 2 3 4 5 6 7 8 9 0\n", 11_000_000)),
        ("1.1 × 10⁸ bits", "biclique t.txt --format bits", Repeat("1011001110\n", 11_000_000)),
        ("1.1 × 10⁸ entries in brackets", "bell t.txt", ["[", .. Repeat("1 2 3 4 5 6 7 8 9 0;", 11_000_000), "]"]),
        ("An array 10⁷ brackets deep", "bell t.txt --format literal", Repeat("[", 10_000_000)),
        ("An LP product of 10⁶ variables", "solve p.lp", ["min [ x", .. Each(1_000_000, k => $" * x{k}"), " ] / 2"]),
        ("A diagonal of 10⁶ entries, needed in full", "l1pca t.tns", Each(1_000_000, k => $"{k + 1} {k + 1} 1\n")),
        ("1.1 × 10⁸ cells between commas", "bell t.csv", Repeat("1,2,3,4,5,6,7,8,9,0\n", 11_000_000)),
        ("1.1 × 10⁸ cells between spaces", "bell t.txt", Repeat("1 2 3 4 5 6 7 8 9 0\n", 11_000_000)),
        ("1.1 × 10⁸ rows of one cell", "bell t.txt", Repeat("1\n", 110_000_000)),
        ("5 × 10⁷ modes", "bell t.tns", Repeat("1 ", 50_000_000)),
        ("10⁷ brackets deep", "check p.json p.json", Repeat("[", 10_000_000).Prepend("""{"$schema":""")),
        ("A weight of 10⁸ digits", "solve p.json", Problem(1, j => Block(j, 1), 1, _ => Term(Factor(0, new('7', 100_000_000))))),
        ("A cell of 10⁸ digits", "bell t.csv", Repeat("7", 100_000_000)),
        ("A coefficient of 10⁸ digits", "solve p.opb", ["min: ", .. Repeat("7", 100_000_000), " x1;"]),
        ("An exponent of 10⁹", "bell t.csv", ["1,1e1000000000\n2,3\n"]),
        ("10⁶ numbers of 10⁹⁹⁹⁹ and 10⁻⁹⁹⁹⁹", "bell t.csv", Repeat("1e9999,1e-9999\n", 500_000)),
        ("10⁶ different denominators", "solve p.json", Problem(
            1, j => Block(j, 1_000_000), 1, _ => Term(Factor(0, List(1_000_000, k => $"\"1/{k + 1}\""))))),
        ("10⁵ terms with different denominators", "solve p.json", Problem(
            1, j => Block(j, 1), 100_000, t => $$"""{"coefficient":"1/{{t + 1}}","factors":[{{Factor(0, "1")}}]}""")),
        ("A product of 60 negated variables", "solve p.opb", ["min: 1", .. Each(60, k => $" ~x{k + 1}"), ";"]),
        ("A product of 10⁶ variables", "solve p.opb", ["min: 1", .. Each(1_000_000, k => $" x{k + 1}"), ";"]),
        ("10⁵ blocks in a chain", "solve p.json", Problem(
            100_000, j => Block(j, 2), 99_999, t => Term(Factor(t, "1,-2"), Factor(t + 1, "3,-1")))),
        ("10⁹ products to write out", "convert p.json p.opb", Problem(
            3, j => Block(j, 1000), 1, _ => Term([.. Enumerable.Range(0, 3).Select(j => Factor(j, List(1000, _ => "1")))]))),
        ("A factorization of rank 40", "factorize t.csv --rank 40", ["1,0\n0,1\n"]),
        ("1,000 hyperplanes of full rank", "cells t.csv", Identity(1000)),
    ];

    private static IEnumerable<string> Identity(int size) => Each(size, row => List(size, column => row == column ? "1" : "0") + "\n");
}
