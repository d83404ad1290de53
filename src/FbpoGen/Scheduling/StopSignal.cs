using System.Diagnostics;

namespace FbpoGen.Scheduling;

/// <summary>Tells every thread of a solve when to stop. Asking reads the clock, so hot loops ask every few microseconds.</summary>
internal sealed class StopSignal(TimeSpan? timeLimit, CancellationToken cancellationToken)
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private volatile StopReason _reason = StopReason.Completed;

    /// <summary>A signal that is not set by any clock or token.</summary>
    public static StopSignal Never => new(null, CancellationToken.None);

    /// <summary>A signal that is set after so long.</summary>
    public static StopSignal After(TimeSpan allowance) => new(allowance, CancellationToken.None);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    /// <summary><see cref="StopReason.Completed"/> until <see cref="IsSet"/> has been true.</summary>
    public StopReason Reason => _reason;

    public bool IsSet
    {
        get
        {
            if (_reason == StopReason.Completed && cancellationToken.IsCancellationRequested)
                _reason = StopReason.Cancelled;
            if (_reason == StopReason.Completed && timeLimit is { } limit && Elapsed >= limit)
                _reason = StopReason.TimeLimit;
            return _reason != StopReason.Completed;
        }
    }

    /// <summary>Abandons preparation, which has no partial result to give.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public void ThrowIfSet()
    {
        if (IsSet)
            throw new OperationCanceledException();
    }

    /// <summary>Stops the other threads after one has failed.</summary>
    public void Abort() => _reason = StopReason.Cancelled;
}
