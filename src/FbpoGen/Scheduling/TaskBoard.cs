namespace FbpoGen.Scheduling;

/// <summary>
/// A cluster client's account of a stage's tasks. Each is waiting, or out under exactly one ticket, until an outcome for
/// that ticket replaces it with what is left of it. A ticket is never used again, so a late or repeated outcome changes nothing.
/// </summary>
internal sealed class TaskBoard
{
    private const long SmallestBudget = 3_000_000, LargestBudget = 200_000_000;

    private readonly object _gate = new();
    private readonly Dictionary<long, Subtask> _out = [];
    private Frontier _waiting = new();
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Stage? _stage;
    private Goal _goal = Goal.Optimum;
    private long _lastTicket;

    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    /// <summary>Completes when tasks are next posted, handed back or finished.</summary>
    public Task Changed => Volatile.Read(ref _changed).Task;

    public bool IsFinished
    {
        get
        {
            lock (_gate)
                return _stage is null || _waiting.Count + _out.Count == 0 || _stage.Work > _stage.WorkLimit;
        }
    }

    public void Post(Stage stage, Goal goal)
    {
        lock (_gate)
        {
            (_stage, _goal) = (stage, stage.IsAuxiliary ? Goal.Optimum : goal);
            Push(stage.Open);
        }
    }

    /// <summary>The stage as it stands, with the tasks that are out among the open ones.</summary>
    /// <param name="closes">Whether to take the stage off the board, so that no outcome counts any more.</param>
    public Stage Snapshot(bool closes)
    {
        lock (_gate)
        {
            Stage snapshot = _stage! with { Open = [.. _out.Values, .. _waiting.InOrder] };
            if (closes)
            {
                _stage = null;
                _out.Clear();
                _waiting = new Frontier();
            }

            return snapshot;
        }
    }

    /// <summary>Orders for a worker, each with the best value known now.</summary>
    /// <param name="idle">How many of its threads have nothing to do.</param>
    /// <param name="spare">How many more orders it can hold ready. It gets those only while tasks are plenty.</param>
    public List<(long Ticket, TaskOrder Order)> Claim(int idle, int spare)
    {
        List<(long, TaskOrder)> orders = [];
        lock (_gate)
        {
            while (!IsFinished && _waiting.Count > 0 && orders.Count < (_waiting.Count > _out.Count ? idle + spare : idle))
            {
                // A task that runs out of budget comes back in pieces, so short budgets split the hard ones while tasks are few.
                long budget = Math.Clamp(_stage!.Work / (16 * (_out.Count + 1)), SmallestBudget, LargestBudget);
                budget = _waiting.Count > _out.Count ? budget : Math.Max(SmallestBudget, budget / 16);
                Subtask task = _out[++_lastTicket] = _waiting.Pop();
                orders.Add((_lastTicket, _stage.OrderFor(task, _goal, budget)));
            }
        }

        return orders;
    }

    public void Complete(long ticket, TaskOutcome outcome)
    {
        lock (_gate)
        {
            if (!_out.Remove(ticket))
                return;
            _stage = _stage!.After(outcome);
            (Nodes, ExactFallbacks) = (Nodes + outcome.Nodes, ExactFallbacks + outcome.ExactFallbacks);
            Push(outcome.Rest);
        }
    }

    /// <summary>Takes back the tasks of a worker that may never answer.</summary>
    public void Release(IEnumerable<long> tickets)
    {
        lock (_gate)
            Push([.. tickets.Select(ticket => _out.Remove(ticket, out Subtask? task) ? task : null).OfType<Subtask>()]);
    }

    private void Push(IReadOnlyList<Subtask> tasks)
    {
        _waiting.Push(tasks);
        Interlocked.Exchange(
            ref _changed, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }
}
