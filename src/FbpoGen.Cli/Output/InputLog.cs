using FbpoGen.Formats;

namespace FbpoGen.Cli.Output;

/// <summary>What was read and what was noted on the way, which an answer repeats.</summary>
internal sealed class InputLog
{
    public List<Reading> Readings { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>A line for each file, which names the file where there are several.</summary>
    public IEnumerable<string> Summaries =>
        Readings.Select(reading => Readings.Count > 1 ? $"{reading.FileName}: {reading.Summary}" : reading.Summary);
}
