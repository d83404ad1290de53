using System.Globalization;
using FbpoGen.Benchmarks.Tool;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Generated solves beside those of release 1.0 and the run-time API. The project FbpoGen.Shapes measures them.</summary>
internal static class Specializing
{
    private static readonly string[] Small =
        ["campaign-3x4", "campaign-200x8", "products2-50x50", "products2-1000x1000", "products3-20x20", "products2-15x15x15"];

    private static readonly string[] Larger =
    [
        "products4-14x14", "products3-70x70", "products3-1000x1000", "products2-15000x15000", "campaign-50000x100",
        "products3-100000x100000", "products2-1000000x1000000",
    ];

    public static void Print()
    {
        using var builds = new ShapesBuilds();
        List<double> gains = [];
        string[] Row(string shape)
        {
            (Measured released, Measured current) = (new(builds.RunReleased(shape)), new(builds.RunCurrent(shape)));
            if (released.Total != current.Total)
                throw new InvalidOperationException($"The releases disagree on {shape}.");
            gains.Add(released.Seconds / current.Seconds);
            return
            [
                shape, current.Solver, Report.Time(current.Seconds), Report.Time(released.Seconds), $"{gains[^1]:F1}",
                Report.Time(current.RunTimeSeconds), $"{current.BytesOnSame / 1000:F1} KB", $"{current.BytesOnNew / 1000:F1} KB",
            ];
        }

        Report.Table(
            "What specializing gains",
            ["Shape", "Solver", "Generated", "In 1.0", "Gain", "Run-time API", "Allocated, same items", "New items"],
            Small.Concat(Larger).Select(Row));
        double mean = Math.Exp(gains.Take(Small.Length).Average(Math.Log));
        Console.WriteLine($"\nThe geometric mean of the first {Small.Length} gains is {mean:F1}.");
    }

    /// <summary>One line of what FbpoGen.Shapes prints.</summary>
    private sealed class Measured(string line)
    {
        private readonly string[] _fields = line.Trim().Split(' ');

        public double Seconds => Number(1);

        public double RunTimeSeconds => Number(2);

        public double BytesOnNew => Number(3);

        public double BytesOnSame => Number(4);

        public string Solver => _fields[5];

        public string Total => _fields[6];

        private double Number(int field) => double.Parse(_fields[field], CultureInfo.InvariantCulture);
    }
}
