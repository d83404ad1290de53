using FbpoGen.Formats;
using FbpoGen.Formats.Text;

namespace FbpoGen.Cli.Output;

/// <summary>Prints the plan's warning at once, and on a terminal keeps one line up to date during a long solve.</summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<SolveProgress>, IDisposable
{
    private const double QuietSeconds = 0.5;

    // A line that wraps cannot be overwritten.
    private const int LongestLine = 79;

    private readonly object _gate = new();
    private string? _warning;
    private int _shown;
    private bool _hasShownInput;

    public void Report(SolveProgress value)
    {
        lock (_gate)
        {
            if (value.Warning is { } warning && warning != _warning)
            {
                Clear();
                terminal.Note(Excerpt.Printable(warning));
                _warning = warning;
            }

            if (value.Elapsed.TotalSeconds >= QuietSeconds && terminal.IsWatched())
                Show(value);
        }
    }

    public void Dispose()
    {
        lock (_gate)
            Clear();
    }

    private void Show(SolveProgress progress)
    {
        // The answer says what was read too, but a forgotten option should not have to wait for a long solve.
        foreach (string summary in _hasShownInput ? [] : terminal.Log.Summaries)
            terminal.Note($"Read {Excerpt.Printable(summary)}");
        _hasShownInput = true;

        string line = $"{progress.Elapsed.TotalSeconds:0} s  best {NumberText.Rounded(progress.ExactValue, 9)}"
            + $"  bound {NumberText.Rounded(progress.ExactBound, 9)}  gap {TextAnswer.Percent(progress.Gap)}"
            + $"  {100 * progress.ShareDone:0.0}% done";
        line = line[..Math.Min(line.Length, LongestLine)];
        terminal.Error.Write($"\r{line.PadRight(_shown)}");
        _shown = line.Length;
    }

    private void Clear()
    {
        if (_shown > 0)
            terminal.Error.Write($"\r{new string(' ', _shown)}\r");
        _shown = 0;
    }
}
