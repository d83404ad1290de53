using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Counts one thread's work, in nominal nanoseconds, and watches for a stop. Long loops give up once it is stopped,
/// so a caller checks <see cref="IsStopped"/> before it trusts a result.
/// </summary>
internal sealed class Meter(StopSignal stop)
{
    private const long WorkBetweenPolls = 50_000;

    private long _nextPoll = WorkBetweenPolls;

    public long Work { get; private set; }

    public bool IsStopped { get; private set; }

    /// <summary>Counts work, and says whether to go on.</summary>
    public bool Spend(long work)
    {
        if ((Work += work) >= _nextPoll)
            (_nextPoll, IsStopped) = (Work + WorkBetweenPolls, stop.IsSet);
        return !IsStopped;
    }
}
