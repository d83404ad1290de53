using System.Diagnostics;
using System.Diagnostics.Metrics;
using FbpoGen.Modeling;

namespace FbpoGen.Solving;

/// <summary>The trace and the metrics of each solve. Their names are a contract, which the manual lists.</summary>
internal static class Telemetry
{
    private const string Name = "FbpoGen";

    private static readonly string? Version = typeof(Telemetry).Assembly.GetName().Version?.ToString(3);
    private static readonly ActivitySource Source = new(Name, Version);
    private static readonly Meter Meter = new(Name, Version);

    private static readonly Histogram<double> Duration =
        Meter.CreateHistogram<double>("fbpogen.solve.duration", "s", "The time that a solve takes.");

    private static readonly Counter<long> Nodes =
        Meter.CreateCounter<long>("fbpogen.solve.nodes", "{node}", "The cones, cells and branches that solves visit.");

    private static readonly UpDownCounter<long> Active =
        Meter.CreateUpDownCounter<long>("fbpogen.solve.active", "{solve}", "The solves that are running.");

    public static bool HasListeners => Source.HasListeners() || Duration.Enabled || Nodes.Enabled || Active.Enabled;

    public static T Observe<T>(ISolvable model, SolveOrigin? origin, Func<T> solve, Func<T, Outcome> outcomeOf) => Observe(
        new SolveOrigin(origin?.Name ?? model.GetType().Name, origin?.Started ?? Stopwatch.GetTimestamp()),
        [.. model.Blocks.Select(block => block.Size)],
        solve,
        outcomeOf);

    /// <summary>Runs a solve over blocks of the given sizes, and reports it.</summary>
    public static T Observe<T>(SolveOrigin origin, int[] sizes, Func<T> solve, Func<T, Outcome> outcomeOf)
    {
        long started = origin.Started;
        var problem = new KeyValuePair<string, object?>("fbpogen.problem", origin.Name);
        var tags = new TagList { problem };
        using Activity? activity = Source.StartActivity(
            "fbpogen.solve", ActivityKind.Internal, parentContext: default, [problem],
            startTime: DateTimeOffset.UtcNow - Stopwatch.GetElapsedTime(started));
        activity?.SetTag("fbpogen.blocks", sizes.Length).SetTag("fbpogen.items", sizes.Sum(size => (long)size));
        Active.Add(1, problem);
        try
        {
            T result = solve();
            Outcome outcome = outcomeOf(result);
            tags.Add("fbpogen.status", outcome.Status.ToString());
            tags.Add("fbpogen.stop_reason", outcome.ReportedReason.ToString());
            tags.Add("fbpogen.method", outcome.Statistics.Method.ToString());
            activity?.SetTag("fbpogen.gap", outcome.Gap).SetTag("fbpogen.nodes", outcome.Statistics.Nodes);
            Nodes.Add(outcome.Statistics.Nodes, problem);
            return result;
        }
        catch (Exception error)
        {
            // The message may quote the user's data, so only the type leaves the process.
            tags.Add("error.type", error.GetType().FullName);
            activity?.SetStatus(ActivityStatusCode.Error);
            throw;
        }
        finally
        {
            Active.Add(-1, problem);
            Duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
            foreach ((string name, object? value) in tags)
                activity?.SetTag(name, value);
        }
    }
}
