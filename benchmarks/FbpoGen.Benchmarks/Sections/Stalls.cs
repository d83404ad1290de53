using System.Globalization;
using FbpoGen.Benchmarks.Tool;
using FbpoGen.Modeling;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Data of low rank that should be easy, and on which a method can stall.</summary>
internal static class Stalls
{
    private const double Limit = 5;

    private static readonly string[] Limits = ["none", "most5", "exactly5", "exactly40", "last10", "groups8"];
    private static readonly string[] Variants = ["200-{0}-s1", "300-{0}-s2-doubles", "2000-{0}-s3", "2000-{0}-s4-doubles"];

    /// <summary>The known cliffs, each in a fresh process of the tool whose heap is capped.</summary>
    public static void Cliffs()
    {
        using var tool = new InstalledTool();
        string[] Row(string name)
        {
            string path = tool.Save("p.json", ToFile(BusinessData.Create(name)));
            ToolRun run = tool.Run(["solve", path, "--threads", "1", "--json"], heapBytes: 1 << 30);
            bool isProved = run.Output.Contains("\"optimal\"", StringComparison.Ordinal);
            return [name, run.Cost, isProved && run.Seconds < Limit && run.PeakBytes < 1 << 30 ? "yes" : "NO"];
        }

        Report.Table("Cliffs", ["Instance", "Whole process", "Proved within 5 s and 1 GB"], BusinessData.Cliffs.Select(Row));
    }

    /// <summary>Every kind of business-like data at ranks 2 to 5, under each limit, in whole numbers and in doubles.</summary>
    public static void Business() => Report.Table(
        "Business-like data",
        ["Kind", "Instances", "Median", "Over 1 s", "Slowest proof", "Unproved after 5 s"],
        BusinessData.Kinds.Select(Row));

    private static string[] Row(string kind)
    {
        IEnumerable<string> names =
            from rank in Enumerable.Range(2, 4)
            where rank >= BusinessData.LeastRankOf(kind)
            from limit in Limits
            from variant in Variants
            select $"{kind}-{rank}-{string.Format(CultureInfo.InvariantCulture, variant, limit)}";
        (string Name, double Seconds, bool IsProved)[] runs = [.. names.Select(Run).OrderBy(run => run.Seconds)];
        (string slowest, double seconds, _) = runs.Last(run => run.IsProved);
        return
        [
            kind, $"{runs.Length}", Report.Time(runs[runs.Length / 2].Seconds), $"{runs.Count(run => run.Seconds > 1)}",
            $"{Report.Time(seconds)} ({slowest})", string.Join(", ", runs.Where(run => !run.IsProved).Select(run => run.Name)),
        ];
    }

    private static (string Name, double Seconds, bool IsProved) Run(string name)
    {
        Solution solution = BusinessData.Create(name).Solve(Timing.Options(Limit));
        return (name, solution.Statistics.Elapsed.TotalSeconds, solution.Status == SolveStatus.Optimal);
    }

    // For whole numbers, and limits without groups.
    private static IEnumerable<string> ToFile(Problem problem)
    {
        int sign = problem.Sense == Sense.Maximize ? 1 : -1;
        string BlockAt(int j) => Pieces.Block(j, problem.Blocks[j].Size, problem.Blocks[j].Limits is [var limit]
            ? $$""","limits":[{"atLeast":{{limit.AtLeast}},"atMost":{{limit.AtMost}}}]"""
            : "");
        string FactorOf(Factor factor, Rationals.Rational scale) => Pieces.Factor(
            factor.Block == problem.Blocks[0] ? 0 : 1,
            Pieces.List(factor.Block.Size, k => $"{(scale * factor.Weights[k]).WholePart}"));
        string TermAt(int t) => Pieces.Term(
            [.. problem.Terms[t].Factors.Select((factor, k) => FactorOf(factor, k == 0 ? sign * problem.Terms[t].Coefficient : 1))]);
        return Pieces.Problem(problem.Blocks.Count, BlockAt, problem.Terms.Count, TermAt);
    }
}
