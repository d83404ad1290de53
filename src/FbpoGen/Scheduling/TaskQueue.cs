using System.Diagnostics;

namespace FbpoGen.Scheduling;

/// <summary>
/// Hands out one stage's tasks so that the result does not depend on the number of threads or on their timing.
/// A fixed number of tasks is issued at a time, each with the incumbent of that moment, and outcomes take effect
/// strictly in the order of issue. Callers serialize their calls.
/// </summary>
internal sealed class TaskQueue
{
    /// <summary>The most tasks that are out at once, and so the most threads that can be busy.</summary>
    public const int Window = 64;

    private const long FirstBudget = 300_000, LargestBudget = 50_000_000;

    private readonly Goal _goal;
    private readonly Frontier _waiting = new();
    private readonly Queue<Ticket> _issued = new();
    private readonly Queue<Ticket> _unclaimed = new();
    private Stage _stage;

    public TaskQueue(Stage stage, Goal goal)
    {
        _goal = stage.IsAuxiliary ? Goal.Optimum : goal;
        _waiting.Push(stage.Open);
        _stage = stage;
        Issue();
    }

    /// <summary>These count the outcomes that have taken effect, so they too are the same on any number of threads.</summary>
    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    public bool IsFinished => _issued.Count == 0 || IsAbandoned;

    private bool IsAbandoned => _stage.Work > _stage.WorkLimit;

    /// <summary>The next task to run, or null when there is none until a running one completes.</summary>
    public Ticket? Claim() => !IsFinished && _unclaimed.TryDequeue(out Ticket? ticket) ? ticket : null;

    public void Complete(Ticket ticket, TaskOutcome outcome)
    {
        Debug.Assert(!(outcome.Better?.Value <= ticket.Order.Incumbent), "A task reports only what beats its incumbent.");
        Debug.Assert(outcome.Work >= 0, "Turns and limits rely on work that only grows.");
        ticket.Outcome = outcome;
        while (!IsAbandoned && _issued.TryPeek(out Ticket? oldest) && oldest.Outcome is { } ready)
        {
            _issued.Dequeue();
            _stage = _stage.After(ready);
            (Nodes, ExactFallbacks) = (Nodes + ready.Nodes, ExactFallbacks + ready.ExactFallbacks);
            _waiting.Push(ready.Rest);
            Issue();
        }
    }

    /// <summary>The stage as it stands: every region is either finished or covered by an open task.</summary>
    public Stage Snapshot()
    {
        Candidate incumbent = _stage.Incumbent;
        List<Subtask> open = [];
        foreach (Ticket ticket in _issued)
        {
            // An abandoned stage leaves out late outcomes, since which of them have arrived is a matter of timing.
            TaskOutcome? outcome = IsAbandoned ? null : ticket.Outcome;
            incumbent = incumbent.OrBetter(outcome?.Better);
            open.AddRange(outcome?.Rest ?? [ticket.Order.Task]);
        }

        open.AddRange(_waiting.InOrder);
        return _stage with { Incumbent = incumbent, Open = open };
    }

    private void Issue()
    {
        while (_issued.Count < Window && _waiting.Count > 0)
        {
            // Short tasks at first spread the work quickly; longer ones later keep the overhead small.
            long budget = Math.Min(LargestBudget, FirstBudget + _stage.Work / Window);
            var ticket = new Ticket(_stage.OrderFor(_waiting.Pop(), _goal, budget));
            _issued.Enqueue(ticket);
            _unclaimed.Enqueue(ticket);
        }
    }

    internal sealed class Ticket(TaskOrder order)
    {
        public TaskOrder Order { get; } = order;

        public TaskOutcome? Outcome { get; set; }
    }
}
