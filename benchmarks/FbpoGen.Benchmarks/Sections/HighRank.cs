using System.Diagnostics;
using FbpoGen.Benchmarks.Peers;
using FbpoGen.Modeling;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>
/// Relax and Pick: their times beside SCIP's, their memory, and the gaps that they leave where no proof is in reach.
/// </summary>
internal static class HighRank
{
    private const double Limit = 20;

    private static readonly string[] Proved =
    [
        "steep-2-16-1000", "steep-2-32-2000", "steep-2-64-2000", "steep-3-16-1000", "steep-4-8-300", "slow-2-12-1000",
        "steep-2-64-1000-k20", "slow-2-32-1000-j100-k10", "ball-2-16-500-k5",
    ];

    private static readonly string[] Unproved = ["slow-2-64-1000", "ball-2-16-1000", "ball-2-32-1000", "ball-3-8-300"];

    // In rising order of memory, since a process has only one peak.
    private static readonly string[] Large = ["steep-2-32-10000", "steep-2-32-100000", "steep-2-64-100000", "steep-2-32-1000000"];

    public static void Print()
    {
        Report.Table("High rank", ["Instance", "Method", "Nodes", "Time", "SCIP"], Proved.Select(ProvedRow));
        Report.Table("Gaps beyond reach", ["Instance", "After 0.05 s", "After 2 s"], Unproved.Select(GapRow));
    }

    public static void Memory() => Report.Table(
        "Large blocks at high rank", ["Instance", "Time", "Peak memory of the process", "Per weight"], Large.Select(MemoryRow));

    private static string[] ProvedRow(string name)
    {
        var instance = new Instance(name);
        SolveStatistics statistics = instance.ToProblem().Solve(Timing.Options(Limit)).Statistics;
        Timing ours = Contender.RunTime.Solve(instance, Limit);
        string scip = Scip.Beside(ours, () => Scip.Solve(instance, Limit));
        return [name, $"{statistics.Method}", $"{statistics.Nodes:N0}", ours.ToString(), scip];
    }

    private static string[] GapRow(string name)
    {
        Problem problem = new Instance(name).ToProblem();
        string GapAfter(double limit) => $"{problem.Solve(Timing.Options(limit)).Gap:P1}";
        return [name, GapAfter(0.05), GapAfter(2)];
    }

    private static string[] MemoryRow(string name)
    {
        var instance = new Instance(name);
        long weights = instance.Weights.Sum(forms => (long)forms.Length * forms[0].Length);
        Timing timing = Timing.Warm(instance.ToProblem(), 600);
        using var process = Process.GetCurrentProcess();
        return [name, timing.ToString(), $"{process.PeakWorkingSet64 / 1e6:N0} MB", $"{process.PeakWorkingSet64 / weights} bytes"];
    }
}
