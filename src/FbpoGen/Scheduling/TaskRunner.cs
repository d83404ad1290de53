using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FbpoGen.Scheduling;

/// <summary>
/// Runs an engine's stages on this machine's threads. Starting a thread, or waking a core, can take as long as a short stage does.
/// So a helper that is out of work stays awake for a moment, and goes on to the next stage if that comes in time.
/// </summary>
/// <param name="engine">Supplies the workers.</param>
/// <param name="threads">The most threads that work at once.</param>
/// <param name="stop">Ends a stage early.</param>
/// <param name="observe">Called on the caller's thread a few times a second, with the stage as it stands.</param>
internal sealed class TaskRunner(IEngine engine, int threads, StopSignal stop, Action<Stage>? observe) : IStageRunner, IDisposable
{
    public static readonly TimeSpan ObserveEvery = TimeSpan.FromSeconds(0.25);

    private static readonly TimeSpan BriefStart = TimeSpan.FromMilliseconds(0.5);

    private readonly Gate _gate = new();
    private readonly ITaskWorker?[] _workers = new ITaskWorker?[Math.Min(threads, TaskQueue.Window)];
    private readonly bool[] _hasHelper = new bool[Math.Min(threads, TaskQueue.Window)];

    // The stage that helpers may work on, if there is one, and the number of its tasks that are running.
    private TaskQueue? _shared;
    private int _running;
    private bool _isClosed;

    private ExceptionDispatchInfo? _failure;
    private long _lastObserved = Stopwatch.GetTimestamp();

    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    /// <summary>A brief stage starts on the calling thread alone.</summary>
    public Stage Run(Stage stage, Goal goal, bool isBrief)
    {
        var queue = new TaskQueue(stage, goal);
        lock (_gate)
        {
            if (isBrief && !HasHelpers())
                Work(queue, slot: 0, until: stop.Elapsed + BriefStart);
            if (IsOpen(queue))
                Share(queue);
        }

        _failure?.Throw();
        (Nodes, ExactFallbacks) = (Nodes + queue.Nodes, ExactFallbacks + queue.ExactFallbacks);
        return queue.Snapshot();
    }

    /// <summary>Lets the helpers end at once.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _gate.Signal();
        }
    }

    // This and all below are called with the gate held.
    private bool HasHelpers() => Array.IndexOf(_hasHelper, true) >= 0;

    private bool IsOpen(TaskQueue queue) => !queue.IsFinished && !stop.IsSet;

    private void Share(TaskQueue queue)
    {
        _shared = queue;
        _gate.Signal();

        // An observer needs the calling thread, so then all the work goes to helpers.
        for (int slot = observe is null ? 1 : 0; slot < _workers.Length; slot++)
            StartHelper(slot);
        if (observe is null)
            Work(queue, slot: 0, until: TimeSpan.MaxValue);
        while (IsOpen(queue) || _running > 0)
        {
            if (!TryObserve(queue))
                _gate.AwaitEnd(ObserveEvery);
        }

        _shared = null;
    }

    private void StartHelper(int slot)
    {
        if (_hasHelper[slot])
            return;
        SolverThread.Start(() => Help(slot));
        _hasHelper[slot] = true;
    }

    private void Help(int slot)
    {
        lock (_gate)
        {
            do
            {
                if (_shared is { } queue)
                    Work(queue, slot, TimeSpan.MaxValue);
            }
            while (HasNextStage() || (!_isClosed && _gate.AwaitSignalBriefly()));
            _hasHelper[slot] = false;
        }

        bool HasNextStage() => _shared is { } next && IsOpen(next);
    }

    private bool TryObserve(TaskQueue queue)
    {
        if (observe is null || stop.IsSet || Stopwatch.GetElapsedTime(_lastObserved) < ObserveEvery / 2)
            return false;
        Stage snapshot = queue.Snapshot();
        Guard(() => Unlocked(() => observe(snapshot)));
        _lastObserved = Stopwatch.GetTimestamp();
        return true;
    }

    private void Work(TaskQueue queue, int slot, TimeSpan until)
    {
        while (IsOpen(queue) && stop.Elapsed < until)
        {
            if (queue.Claim() is not { } ticket)
            {
                _gate.AwaitSignal();
                continue;
            }

            _running++;
            Guard(() => RunTask(queue, ticket, slot));
            _running--;
            _gate.Signal();
        }

        if (HasHelpers())
            _gate.SignalEnd();
    }

    private void RunTask(TaskQueue queue, TaskQueue.Ticket ticket, int slot)
    {
        TaskOutcome? outcome = null;
        Unlocked(() => outcome = (_workers[slot] ??= engine.CreateWorker(stop)).Run(ticket.Order));
        queue.Complete(ticket, outcome!);
    }

    // The first exception stops every thread, and reaches the caller unchanged once no task is running.
    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
        {
            _failure ??= ExceptionDispatchInfo.Capture(exception);
            stop.Abort();
        }
    }

    private void Unlocked(Action action)
    {
        Monitor.Exit(_gate);
        try
        {
            action();
        }
        finally
        {
            Monitor.Enter(_gate);
        }
    }
}
