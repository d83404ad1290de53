using System.Diagnostics;
using System.Text.Json;
using FbpoGen.Benchmarks.Tool;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Times one synthetic Bell table on one worker and on two, each with one thread, on loopback.</summary>
internal static class TwoWorkers
{
    private const int Size = 52;

    public static void Print()
    {
        using var tool = new InstalledTool();
        var random = new Random(1);
        tool.Save("table.csv", Pieces.Each(Size, _ => Pieces.List(Size, _ => $"{random.Next(-1000, 1001)}") + "\n"));
        (double one, string first) = Solve(tool, workers: 1);
        (double two, string second) = Solve(tool, workers: 2);
        Report.Table(
            $"Workers, {Size} × {Size}",
            ["One worker", "Two workers", "Speed-up", "Values"],
            [[Report.Time(one), Report.Time(two), $"{one / two:F2}", $"{first} and {second}"]]);
    }

    private static (double Seconds, string Value) Solve(InstalledTool tool, int workers)
    {
        string[] cluster = ["--cluster-name", $"benchmark-{Guid.NewGuid():N}"];
        List<Process> started = [];
        try
        {
            while (started.Count < workers)
            {
                started.Add(tool.Start(["worker", "--threads", "1", .. cluster]));
                if (started[^1].StandardError.ReadLine() is var line && line?.Contains("is ready", StringComparison.Ordinal) != true)
                    throw new InvalidOperationException(line);
            }

            ToolRun run = tool.Run(["bell", "table.csv", "--json", "--cluster", .. cluster], patience: 600);
            using JsonDocument answer =
                run.ExitCode == 0 ? JsonDocument.Parse(run.Output) : throw new InvalidOperationException(run.Errors);
            return (answer.RootElement.GetProperty("seconds").GetDouble(), answer.RootElement.GetProperty("value").ToString());
        }
        finally
        {
            foreach (Process worker in started)
            {
                worker.Kill();
                worker.WaitForExit();
                worker.Dispose();
            }
        }
    }
}
