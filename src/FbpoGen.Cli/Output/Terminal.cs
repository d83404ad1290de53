using System.Text;
using FbpoGen.Formats;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Output;

/// <summary>The streams and signals of one run of the tool.</summary>
internal sealed class Terminal
{
    private const string StandardInput = "-";

    private readonly List<string> _opened = [];

    public required Func<Stream> OpenInput { get; init; }

    public required TextWriter Output { get; init; }

    /// <summary>For notes and progress. Writing to it never fails or blocks.</summary>
    public required TextWriter Error { get; init; }

    /// <summary>Whether a person is watching <see cref="Error"/>.</summary>
    public Func<bool> IsWatched { get; init; } = () => false;

    /// <summary>From this call on, a signal asks the tool to stop, and does not end the process.</summary>
    public Func<StopRequests> CatchSignals { get; init; } = () => default;

    public InputLog Log { get; } = new();

    public static Terminal OfProcess()
    {
        bool isUnix = !OperatingSystem.IsWindows();
        (Stream output, Encoding outputEncoding) =
            isUnix ? (new DescriptorStream(1, "Standard output"), OutputFile.Utf8) : WindowsConsole.OpenOutput();
        (Stream error, Encoding errorEncoding) =
            isUnix ? (new DescriptorStream(2, "Standard error"), OutputFile.Utf8) : WindowsConsole.OpenError();
        return new Terminal
        {
            OpenInput = () => isUnix && !DescriptorStream.IsInherited(0) ? Stream.Null : Console.OpenStandardInput(),
            Output = new StreamWriter(output, outputEncoding, 1 << 16),
            Error = new BackgroundWriter(new StreamWriter(error, errorEncoding) { AutoFlush = true }),
            IsWatched = () => !Console.IsErrorRedirected,
            CatchSignals = Signals.Catch,
        };
    }

    public InputFile Open(string path)
    {
        _opened.Add(path);
        if (path != StandardInput)
            return InputFile.Open(path);
        using Stream input = OpenInput();
        return InputFile.Read(input, "standard input");
    }

    public bool HasOpened(string path) => _opened.Exists(opened => AtomicFile.IsSame(opened, path));

    /// <summary>Gives a note on the input now, and keeps it for the answer.</summary>
    public void NoteOnInput(string message)
    {
        Log.Notes.Add(message);
        Note(message);
    }

    // One write, so that the notes of several threads do not mix.
    public void Note(string message) => Error.Write($"fbpo: {message}{Error.NewLine}");
}
