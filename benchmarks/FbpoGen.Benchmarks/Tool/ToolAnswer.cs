using System.Text.Json;
using FbpoGen.Numerics;

namespace FbpoGen.Benchmarks.Tool;

/// <summary>What the tool answered on one thread, and what the whole process cost.</summary>
internal sealed record ToolAnswer(Timing Solve, double Bound, ToolRun Process)
{
    private static readonly JsonSerializerOptions Fractions = new() { Converters = { new RationalJsonConverter() } };

    /// <summary>The quickest of three fresh processes, or of one if that takes over three seconds or stops at a limit.</summary>
    public static ToolAnswer Of(InstalledTool tool, string command)
    {
        ToolAnswer Run()
        {
            ToolRun run = tool.Run([.. command.Split(' '), "--threads", "1", "--json"], patience: 120);
            return run.ExitCode == 0 ? Read(run) : throw new InvalidOperationException($"'{command}' has failed.\n{run.Errors}");
        }

        ToolAnswer first = Run();
        return first.Process.Seconds > 3 || !first.Solve.IsProved
            ? first
            : new[] { first, Run(), Run() }.MinBy(answer => answer.Process.Seconds)!;
    }

    private static ToolAnswer Read(ToolRun run)
    {
        using var document = JsonDocument.Parse(run.Output);
        JsonElement answer = document.RootElement;
        double Number(string key) => Exact.ToDouble(answer.GetProperty(key).Deserialize<Rationals.Rational>(Fractions));
        (double value, double bound) = (Number("value"), Number("bound"));
        bool isProved = answer.GetProperty("status").GetString() == "optimal";
        var solve = new Timing(answer.GetProperty("seconds").GetDouble(), isProved, value) { Gap = Math.Abs(bound / value - 1) };
        return new ToolAnswer(solve, bound, run);
    }
}
