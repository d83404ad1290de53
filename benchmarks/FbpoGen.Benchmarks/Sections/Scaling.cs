using System.Diagnostics;
using FbpoGen.Modeling;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Time and memory against size, for two blocks at rank 3.</summary>
internal static class Scaling
{
    private const double Limit = 10;
    private const string PlotFile = "scaling.png";

    private static readonly int[] Sizes = [10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000];

    /// <summary>Each solver goes on to larger sizes until it misses the limit.</summary>
    public static void Plot()
    {
        using var plot = new Plot();
        MarkerShape[] markers =
        [
            MarkerShape.FilledCircle, MarkerShape.OpenSquare, MarkerShape.FilledDiamond, MarkerShape.FilledTriangleUp,
            MarkerShape.Cross,
        ];
        string[] Measure(Contender contender, int index)
        {
            Timing[] proved =
            [
                .. Sizes.Select(size => contender.Solve(new Instance($"cube-2-3-{size}"), Limit))
                .TakeWhile(timing => timing.IsProved),
            ];
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(
                Array.ConvertAll(Sizes[..proved.Length], size => Math.Log10(size)),
                Array.ConvertAll(proved, timing => Math.Log10(Math.Max(1e-4, timing.Seconds))));
            (line.LegendText, line.MarkerShape, line.MarkerSize, line.LineWidth) = (contender.Name, markers[index], 9, 2);
            return [contender.Name, .. Sizes.Select((_, k) => k < proved.Length ? proved[k].ToString() : "")];
        }

        Report.Table(
            $"Time against size, up to {Limit} s (plotted in {PlotFile})", ["Solver", .. Sizes.Select(size => $"{size:N0}")],
            Contender.All.Select(Measure));
        plot.Axes.Bottom.TickGenerator = Decades(1, 6, power => $"{power:N0}");
        plot.Axes.Left.TickGenerator = Decades(-4, 1, power => power < 1 ? $"{power * 1000:0.#} ms" : $"{power} s");
        plot.Title("Time to a proved optimum: two blocks at rank 3, one thread");
        plot.XLabel("Variables per block");
        plot.ShowLegend(Alignment.LowerRight);
        plot.SavePng(PlotFile, 900, 520);
    }

    public static void Memory() => Report.Table(
        "Large blocks at rank 3",
        ["Instance", "Time", "Cones", "Allocated per variable", "Peak memory of the process"],
        Enumerable.Range(5, 3).Select(digits => MemoryRow((int)Math.Pow(10, digits))));

    private static string[] MemoryRow(int size)
    {
        string name = $"ball-2-3-{size}";
        Problem problem = new Instance(name).ToProblem();
        GC.Collect();
        (long bytes, long cones) = (0, 0);
        Timing timing = Timing.Warm(() =>
        {
            long before = GC.GetTotalAllocatedBytes();
            Solution solution = problem.Solve(Timing.Options(600));
            (bytes, cones) = (GC.GetTotalAllocatedBytes() - before, solution.Statistics.Nodes);
            return solution;
        });
        using var process = Process.GetCurrentProcess();
        return [name, timing.ToString(), $"{cones:N0}", $"{bytes / (2 * size)} bytes", $"{process.PeakWorkingSet64 / 1e6:N0} MB"];
    }

    private static NumericManual Decades(int first, int last, Func<double, string> label)
    {
        var ticks = new NumericManual();
        for (int exponent = first; exponent <= last; exponent++)
            ticks.AddMajor(exponent, label(Math.Pow(10, exponent)));
        return ticks;
    }
}
