using System.Runtime.InteropServices;
using FbpoGen.Formats;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Output;

/// <summary>The streams and signals of one run of the tool.</summary>
internal sealed class Terminal
{
    private readonly List<string> _opened = [];

    public required Func<Stream> OpenInput { get; init; }

    public required TextWriter Output { get; init; }

    public required TextWriter Error { get; init; }

    /// <summary>Whether a person is watching <see cref="Error"/>.</summary>
    public Func<bool> IsWatched { get; init; } = () => false;

    /// <summary>Cancels the given source on Ctrl-C, until the result is disposed.</summary>
    public Func<CancellationTokenSource, IDisposable?> OnInterrupt { get; init; } = _ => null;

    public static Terminal OfProcess() => new()
    {
        OpenInput = Console.OpenStandardInput,
        Output = new StreamWriter(Console.OpenStandardOutput(), OutputFile.Utf8, 1 << 16),
        Error = TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), OutputFile.Utf8) { AutoFlush = true }),
        IsWatched = () => !Console.IsErrorRedirected,
        OnInterrupt = stop => PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            // A second Ctrl-C ends the process.
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }),
    };

    public InputFile Open(string path)
    {
        InputFile file = InputFile.Open(path, OpenInput);
        _opened.Add(path);
        return file;
    }

    public bool HasOpened(string path) => _opened.Exists(opened => AtomicFile.IsSame(opened, path));

    public void Note(string message) => Error.WriteLine($"fbpo: {message}");
}
