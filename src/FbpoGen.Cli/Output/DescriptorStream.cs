using System.Runtime.InteropServices;

namespace FbpoGen.Cli.Output;

/// <summary>
/// Writes to a Unix file descriptor that the process has inherited. The console's own streams will not do: they hide a broken pipe,
/// and they share a lock, so one that is blocked holds up the other. A file stream would not advance an offset that a shell shares.
/// </summary>
internal sealed class DescriptorStream(int descriptor, string name) : Stream
{
    private const int GetFlags = 1, CloseOnExec = 1;
    private const int Interrupted = 4, BadDescriptor = 9, BrokenPipe = 32;

    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    private bool _hasWritten;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>
    /// False when the process started with the descriptor closed. The runtime then takes its number for a file of its own, which,
    /// unlike any inherited one, is marked to close on exec.
    /// </summary>
    public static bool IsInherited(int descriptor) => (Control(descriptor, GetFlags) & CloseOnExec) == 0;

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (!IsInherited(descriptor))
            throw Failure(BadDescriptor);
        while (!buffer.IsEmpty)
        {
            nint written = WriteSome(descriptor, in buffer[0], buffer.Length);
            int error = Marshal.GetLastPInvokeError();
            if (written >= 0)
            {
                buffer = buffer[(int)written..];
                _hasWritten = true;
            }
            else if (error == WouldBlock || error == Interrupted)
            {
                // Another process that shares a pipe may have made it non-blocking.
                Thread.Sleep(1);
            }
            else if (error == BrokenPipe && _hasWritten)
            {
                // The reader took the start and then left, as head does. It has all that it wants.
                return;
            }
            else
            {
                throw Failure(error);
            }
        }
    }

    public override void Flush()
    {
        // Nothing is buffered.
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint WriteSome(int descriptor, in byte first, nint count);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);

    private IOException Failure(int error) => new($"{name} cannot be written. {Marshal.GetPInvokeErrorMessage(error)}.");
}
