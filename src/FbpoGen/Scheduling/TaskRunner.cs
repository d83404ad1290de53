using System.Diagnostics;
using System.Runtime.ExceptionServices;
using FbpoGen.Numerics;

namespace FbpoGen.Scheduling;

/// <summary>Runs an engine's stages on this machine's threads.</summary>
/// <param name="engine">Supplies the workers.</param>
/// <param name="threads">The most threads that work at once.</param>
/// <param name="stop">Ends a stage early.</param>
/// <param name="observe">Called on the caller's thread a few times a second, with the stage as it stands.</param>
internal sealed class TaskRunner(IEngine engine, int threads, StopSignal stop, Action<Stage>? observe) : IStageRunner
{
    public static readonly TimeSpan ObserveEvery = TimeSpan.FromSeconds(0.25);

    private readonly object _gate = new();
    private readonly ITaskWorker?[] _workers = new ITaskWorker?[Math.Min(threads, TaskQueue.Window)];
    private ExceptionDispatchInfo? _failure;
    private long _lastObserved = Stopwatch.GetTimestamp();

    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    /// <summary>A brief stage starts on the calling thread alone.</summary>
    public Stage Run(Stage stage, Goal goal, bool isBrief)
    {
        var queue = new TaskQueue(stage, goal);
        if (isBrief)
            Work(queue, slot: 0, until: stop.Elapsed + TimeSpan.FromMilliseconds(0.5));

        if (!queue.IsFinished && !stop.IsSet)
        {
            // An observer needs the calling thread, so then all the work goes to others.
            int[] slots = Indices.Below(_workers.Length)[(observe is null ? 1 : 0)..];
            Thread[] others = Array.ConvertAll(slots, slot => SolverThread.Start(() => Work(queue, slot, TimeSpan.MaxValue)));
            if (observe is null)
                Work(queue, slot: 0, until: TimeSpan.MaxValue);
            foreach (Thread thread in others)
            {
                do
                    Observe(queue);
                while (!thread.Join(ObserveEvery));
            }
        }

        _failure?.Throw();
        (Nodes, ExactFallbacks) = (Nodes + queue.Nodes, ExactFallbacks + queue.ExactFallbacks);
        return queue.Snapshot();
    }

    private void Observe(TaskQueue queue)
    {
        if (observe is null || stop.IsSet || Stopwatch.GetElapsedTime(_lastObserved) < ObserveEvery / 2)
            return;
        Stage snapshot;
        lock (_gate)
            snapshot = queue.Snapshot();
        Guard(() => observe(snapshot));
        _lastObserved = Stopwatch.GetTimestamp();
    }

    private void Work(TaskQueue queue, int slot, TimeSpan until) => Guard(() =>
    {
        while (stop.Elapsed < until && Claim(queue) is { } ticket)
        {
            TaskOutcome outcome = (_workers[slot] ??= engine.CreateWorker(stop)).Run(ticket.Order);
            lock (_gate)
            {
                queue.Complete(ticket, outcome);
                Monitor.PulseAll(_gate);
            }
        }
    });

    private TaskQueue.Ticket? Claim(TaskQueue queue)
    {
        lock (_gate)
        {
            while (!queue.IsFinished && !stop.IsSet)
            {
                if (queue.Claim() is { } ticket)
                    return ticket;
                Monitor.Wait(_gate);
            }

            return null;
        }
    }

    // The first exception stops every thread, and reaches the caller unchanged once they have all ended.
    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
        {
            lock (_gate)
            {
                _failure ??= ExceptionDispatchInfo.Capture(exception);
                stop.Abort();
                Monitor.PulseAll(_gate);
            }
        }
    }
}
