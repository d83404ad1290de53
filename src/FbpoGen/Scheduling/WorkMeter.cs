using System.Runtime.CompilerServices;

namespace FbpoGen.Scheduling;

/// <summary>
/// Counts one thread's work, in nominal nanoseconds, and watches for a stop. Asking for one reads the clock, so a loop of short steps
/// asks through a meter. Such loops give up once it is stopped, so a caller checks <see cref="IsStopped"/> before it trusts a result.
/// </summary>
/// <param name="mustStop">Is asked after every 50 µs of work, until it says yes.</param>
internal sealed class WorkMeter(Func<bool> mustStop)
{
    private const long WorkBetweenPolls = 50_000;

    private long _nextPoll = WorkBetweenPolls;

    public WorkMeter(StopSignal stop)
        : this(() => stop.IsSet)
    {
    }

    public long Work { get; private set; }

    public bool IsStopped { get; private set; }

    /// <summary>Counts from zero for a new task, whose first step asks for a stop.</summary>
    public void Restart() => (Work, IsStopped, _nextPoll) = (0, false, 0);

    /// <summary>Counts work, and says whether to go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(long work)
    {
        Work += work;
        if (Work >= _nextPoll)
            Poll();
        return !IsStopped;
    }

    /// <summary>Asks for a stop now.</summary>
    public void Poll()
    {
        _nextPoll = Work + WorkBetweenPolls;
        IsStopped = IsStopped || mustStop();
    }

    public void Stop() => IsStopped = true;
}
