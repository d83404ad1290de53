using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Polynomials;
using FbpoGen.Modeling;

namespace FbpoGen.Benchmarks.Peers;

/// <summary>
/// The scip program, if it is on the PATH. Its best model has one variable per form, with the binaries relaxed to [0, 1]:
/// the objective is linear in each block, so the optimum stays the same. Under constraints they must stay binary.
/// </summary>
internal static class Scip
{
    public static bool IsInstalled { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "scip")));

    /// <summary>How SCIP did, for a table. It throws if that contradicts our proof by more than SCIP's tolerances.</summary>
    /// <param name="ours">Our solve, whose value is positive.</param>
    /// <param name="solve">Runs SCIP.</param>
    /// <param name="direction">1 where the objective is maximized, and −1 where it is minimized.</param>
    public static string Beside(Timing ours, Func<Timing> solve, int direction = 1)
    {
        if (!IsInstalled)
            return "not installed";
        Timing theirs = solve();
        double lead = direction * (theirs.Value / ours.Value - 1);
        bool disagrees = ours.IsProved && (lead > 1e-5 || (theirs.IsProved && lead < -1e-3));
        return disagrees ? throw new InvalidOperationException($"SCIP has {theirs.Value}, against {ours.Value}.") : theirs.WithGap();
    }

    public static Timing Solve(Instance instance, double limit) => Run(Model(instance), limit, gap: 0);

    /// <summary>Solves what <c>fbpo convert</c> would write, which has one variable per form too.</summary>
    public static Timing Solve(Problem problem, double limit, double gap = 0)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        new PipWriter(text).Write(problem);

        // SCIP substitutes those variables. That helps it on small blocks, and takes all memory on large ones.
        bool isLarge = problem.Blocks.Any(block => block.Size > 10_000);
        return Run([text.ToString()], limit, gap, isLarge ? "set presolving advanced donotmultaggr TRUE" : "");
    }

    /// <summary>Solves a model in PIP. Reaching the gap counts as a proof.</summary>
    public static Timing Run(IEnumerable<string> model, double limit, double gap, string settings = "")
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllLines(Path.Combine(folder.FullName, "model.pip"), model);
            string limits = $"set limits time {limit} set limits gap {gap}";
            var start = new ProcessStartInfo("scip", ["-c", $"read model.pip {limits} {settings} optimize quit"])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            long started = Stopwatch.GetTimestamp();
            using Process scip = Process.Start(start)!;
            scip.BeginErrorReadLine();
            string log = scip.StandardOutput.ReadToEnd();

            // An error ends SCIP without a summary.
            if (!log.Contains("Solving Time", StringComparison.Ordinal))
                return new Timing(Stopwatch.GetElapsedTime(started).TotalSeconds, false, double.NaN);
            double Figure(string label) =>
                double.Parse(
                    Regex.Match(log, $@"^{label}.*?: (\S+)", RegexOptions.Multiline).Groups[1].Value, CultureInfo.InvariantCulture);
            (double value, double bound) = (Figure("Primal Bound"), Figure("Dual Bound"));
            bool isDone = Regex.IsMatch(log, "optimal solution found|gap limit reached");
            return new Timing(Figure("Solving Time"), isDone, value) { Gap = Math.Abs(bound - value) / Math.Abs(value) };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static IEnumerable<string> Model(Instance instance)
    {
        int[] blocks = [.. Enumerable.Range(0, instance.Weights.Length)], forms = [.. Enumerable.Range(0, instance.Rank)];
        IEnumerable<string> Definition(int block, int form) =>
        [
            $" d{block}_{form}: - f{block}_{form}",
            .. instance.Weights[block][form].Select((weight, item) => $"  {weight:+ 0;- 0} x{block}_{item}"),
            "  = 0",
        ];
        IEnumerable<string> Bounds(int block) =>
        [
            .. instance.Weights[block][0].Select((_, item) => $" 0 <= x{block}_{item} <= 1"),
            .. instance.Weights[block].Select(
                (weights, form) => $" {weights.Where(w => w < 0).Sum()} <= f{block}_{form} <= {weights.Where(w => w > 0).Sum()}"),
        ];
        IEnumerable<string> Limit(int block) => instance.Limits[block] is { } limit
            ? [.. Count(block, $"least{block}", $">= {limit.AtLeast}"), .. Count(block, $"most{block}", $"<= {limit.AtMost}")]
            : [];
        IEnumerable<string> Count(int block, string name, string side) =>
            [$" {name}:", .. instance.Weights[block][0].Select((_, item) => $"  + x{block}_{item}"), $"  {side}"];
        string Product(int form) =>
            $"  + {instance.Coefficients[form]} {string.Join(' ', blocks.Select(block => $"f{block}_{form}"))}";
        return
        [
            "Maximize", " obj:", .. forms.Select(Product),
            "Subject to", .. blocks.SelectMany(block => forms.SelectMany(form => Definition(block, form))),
            .. blocks.SelectMany(Limit),
            "Bounds", .. blocks.SelectMany(Bounds),
            "End",
        ];
    }
}
