using System.Diagnostics;
using System.Text;

namespace FbpoGen.Cli.Output;

/// <summary>
/// Passes text on from a thread of its own, and drops what cannot be written. So a terminal that is closed or paused, a full disk
/// or a pipe that nobody reads neither fails nor holds up the caller. Any thread may use it.
/// </summary>
internal sealed class BackgroundWriter(TextWriter target) : TextWriter
{
    private const int LongestPiece = 4096;

    // A target that takes nothing for this long is not waited for.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly object _gate = new();
    private readonly StringBuilder _waiting = new();
    private bool _isWriting;
    private long _lastProgress;

    public override Encoding Encoding => target.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value)
    {
        lock (_gate)
        {
            _waiting.Append(value);
            if (_isWriting)
                return;
            _isWriting = true;
            _lastProgress = Stopwatch.GetTimestamp();
            new Thread(PassOn) { IsBackground = true }.Start();
        }
    }

    /// <summary>Waits until all the text is written or dropped, unless the target is stuck.</summary>
    public override void Flush()
    {
        lock (_gate)
        {
            while (_isWriting && Stopwatch.GetElapsedTime(_lastProgress) < Patience)
                Monitor.Wait(_gate, Patience / 10);
        }
    }

    private void PassOn()
    {
        while (Take() is { } text)
        {
            for (int start = 0; start < text.Length; start += LongestPiece)
                WritePiece(text.AsSpan(start, Math.Min(LongestPiece, text.Length - start)));
        }
    }

    private string? Take()
    {
        lock (_gate)
        {
            string text = _waiting.ToString();
            _waiting.Clear();
            _isWriting = text.Length > 0;
            Monitor.PulseAll(_gate);
            return _isWriting ? text : null;
        }
    }

    private void WritePiece(ReadOnlySpan<char> piece)
    {
        try
        {
            target.Write(piece);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report this.
        }

        lock (_gate)
            _lastProgress = Stopwatch.GetTimestamp();
    }
}
