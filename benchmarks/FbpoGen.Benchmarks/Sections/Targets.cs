using System.Diagnostics;
using FbpoGen.Modeling;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Hard instances, count limits, the gain from a second thread, and how soon a stop takes effect.</summary>
internal static class Targets
{
    private const int Rounds = 7;

    private static readonly string[] Hard =
        ["cube-2-6-1000", "cube-2-7-100", "cube-2-8-100", "cube-3-5-200", "cube-2-48-48", "ball-2-3-1000000", "steep-2-64-20000"];

    private static readonly string[] Limited = ["cube-2-3-100000-most1000", "cube-2-4-1000-exactly100"];
    private static readonly string[] Stopped = ["cube-2-16-1000", "cube-3-6-1000", "ball-2-3-1000000", "cube-2-60-60"];

    public static void Print()
    {
        Report.Table(
            "Hard instances", ["Instance", "One thread", "Two threads", "Speed-up", "The machine's limit"], Hard.Select(ThreadsRow));
        Report.Table(
            "Count limits", ["Instance", "One thread"],
            Limited.Select(name => new[] { name, Timing.Warm(new Instance(name).ToProblem(), 120).ToString() }));
        Report.Table("Stopping at time limits of 0.1 to 1 s", ["Instance", "Longest overrun", "Gap at 1 s"], Stopped.Select(StopRow));
    }

    // A machine's speed drifts, so each ratio is of runs in a row. Its limit is what two separate solves gain by running at once.
    private static string[] ThreadsRow(string name)
    {
        Problem problem = new Instance(name).ToProblem();
        double Seconds(int threads, int copies = 1)
        {
            var clock = Stopwatch.StartNew();
            Task.WaitAll([.. Enumerable.Range(0, copies).Select(_ => problem.SolveAsync(new SolveOptions { Threads = threads }))]);
            return clock.Elapsed.TotalSeconds;
        }

        (double One, double Two, double Pair)[] runs =
            [.. Enumerable.Range(0, Rounds).Select(_ => (Seconds(threads: 1), Seconds(threads: 2), Seconds(threads: 1, copies: 2)))];
        double Median(Func<(double One, double Two, double Pair), double> figure) => runs.Select(figure).Order().ElementAt(Rounds / 2);
        return
        [
            name, Report.Time(Median(run => run.One)), Report.Time(Median(run => run.Two)),
            $"{Median(run => run.One / run.Two):F2}", $"{Median(run => 2 * run.One / run.Pair):F2}",
        ];
    }

    private static string[] StopRow(string name)
    {
        Problem problem = new Instance(name).ToProblem();
        double[] limits = [0.1, 0.2, 0.4, 0.7, 1];
        Solution[] solutions = Array.ConvertAll(limits, limit => problem.Solve(Timing.Options(limit)));
        double overrun = solutions.Zip(limits, (solution, limit) => solution.Statistics.Elapsed.TotalSeconds - limit).Max();
        return [name, Report.Time(overrun), $"{solutions[^1].Gap:P1}"];
    }
}
