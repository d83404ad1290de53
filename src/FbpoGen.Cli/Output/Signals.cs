using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FbpoGen.Cli.Output;

/// <summary>What signals have asked of the tool.</summary>
/// <param name="Stop">Set by Ctrl-C, SIGTERM or SIGHUP.</param>
/// <param name="Terminate">Set by SIGTERM or SIGHUP, after which there may be nobody to send another.</param>
internal readonly record struct StopRequests(CancellationToken Stop, CancellationToken Terminate);

/// <summary>Turns the signals that would end the process into requests to stop in good order.</summary>
internal static class Signals
{
    // SIGXFSZ, on Linux and macOS alike.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // One request can come twice: timeout signals its command, and then the command's whole process group.
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private static readonly CancellationTokenSource Stop = new(), Terminate = new();

    // A registration ends when it is collected. These last as long as the process, so a late signal cannot change the exit code.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    private static long _firstSignal;

    /// <summary>Starts to catch them. A signal that the process was told to ignore, as by nohup, stays ignored.</summary>
    public static StopRequests Catch()
    {
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive));
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive));
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGHUP, Receive));

        // A write beyond the limit on a file's size then fails as on a full disk, and the other destinations get their turn.
        if (!OperatingSystem.IsWindows())
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        return new StopRequests(Stop.Token, Terminate.Token);
    }

    private static void Receive(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref _firstSignal, Stopwatch.GetTimestamp(), 0);
        bool isRepeated = Stopwatch.GetElapsedTime(_firstSignal) > Echo;

        // Whoever asks a second time wants the process gone. A terminal that closes is not asking.
        signal.Cancel = !isRepeated || signal.Signal == PosixSignal.SIGHUP;
        bool isTermination = signal.Signal != PosixSignal.SIGINT;
        if (isTermination)
            Terminate.Cancel();
        Stop.Cancel();

        // When its console closes or it shuts down, Windows ends the process as soon as this returns, or else in a few seconds.
        if (isTermination && OperatingSystem.IsWindows())
            Thread.Sleep(Timeout.Infinite);
    }
}
