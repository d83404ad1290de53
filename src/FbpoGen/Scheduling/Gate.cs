using System.Diagnostics;

namespace FbpoGen.Scheduling;

/// <summary>
/// A lock whose holders can wait for each other. A wait is usually far shorter than waking a core takes, so it begins awake. Each
/// member must be called with the lock held, and a wait lets go of it meanwhile.
/// </summary>
internal sealed class Gate
{
    private static readonly TimeSpan Awake = TimeSpan.FromMilliseconds(2);

    private long _signals;
    private int _sleepers;

    /// <summary>Tells the threads that wait for work that something has changed.</summary>
    public void Signal()
    {
        Volatile.Write(ref _signals, _signals + 1);
        if (_sleepers > 0)
            Monitor.PulseAll(this);
    }

    /// <summary>Wakes the thread that is in <see cref="AwaitEnd"/>.</summary>
    public void SignalEnd() => Monitor.PulseAll(this);

    /// <summary>Waits for a signal without sleeping, and gives way to any thread that has work. False if none came in time.</summary>
    public bool AwaitSignalBriefly()
    {
        (long seen, long start) = (_signals, Stopwatch.GetTimestamp());
        Monitor.Exit(this);
        try
        {
            while (Volatile.Read(ref _signals) == seen && Stopwatch.GetElapsedTime(start) < Awake)
            {
                Thread.SpinWait(20);
                Thread.Yield();
            }
        }
        finally
        {
            Monitor.Enter(this);
        }

        return _signals != seen;
    }

    /// <summary>Waits for a signal. It may return without one.</summary>
    public void AwaitSignal()
    {
        if (AwaitSignalBriefly())
            return;
        _sleepers++;
        Monitor.Wait(this);
        _sleepers--;
    }

    /// <summary>Sleeps until the end is signalled, or for so long. It may return sooner.</summary>
    public void AwaitEnd(TimeSpan patience) => Monitor.Wait(this, patience);
}
