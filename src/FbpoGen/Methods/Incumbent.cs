using System.Diagnostics;
using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods;

/// <summary>The best value and the account of work during one task of a <see cref="BoundedEngine"/>.</summary>
/// <param name="order">The task.</param>
/// <param name="scale">That of the engine's bounds.</param>
/// <param name="noValue">The value that stands for having no valid selection, where there may be none.</param>
internal sealed class Incumbent(TaskOrder order, ImageScale scale, BigInteger? noValue = null)
{
    private readonly Goal _goal = order.Goal with { NoValue = noValue };
    private Candidate? _better;
    private double? _threshold;

    public Incumbent(IImage image, TaskOrder order)
        : this(order, image.Scale, image.Problem.NoValue)
    {
    }

    public BigInteger Value { get; private set; } = order.Incumbent;

    /// <summary>False while no selection is known to meet the constraints.</summary>
    public bool HasSelection => Value != _goal.NoValue;

    /// <summary>The least value that is still worth finding.</summary>
    public BigInteger Target => _goal.Target(Value);

    /// <summary>At most the target, on the image's scale. Whatever is proved to be below it is dropped.</summary>
    public double Threshold => _threshold ??= scale.RoundDown(Target);

    public long Work { get; set; }

    public long Nodes { get; set; }

    public long ExactFallbacks { get; set; }

    public bool HasBudget => Work < order.Budget;

    /// <summary>The work after which a step is given up. It is negative once that has passed.</summary>
    public long WorkLeft => order.Limit - Work;

    /// <summary>Keeps a candidate with an exact value, if it is better.</summary>
    public void Offer(Candidate? candidate)
    {
        if (!(candidate?.Value > Value))
            return;
        (_better, Value, _threshold) = (candidate, candidate.Value, null);
    }

    /// <summary>Offers the best of a core. Returns false if the solver gave up on it.</summary>
    public bool TrySettle(Restriction core, ICoreSolver solver, long workLimit, StopSignal stop)
    {
        CoreOutcome outcome = solver.Solve(core, Target - 1, workLimit, stop);
        Work += outcome.Work;
        ExactFallbacks += outcome.IsSolved ? 1 : 0;
        Offer(outcome.Best is null ? null : core.Expand(outcome.Best.Selections));
        return outcome.IsSolved;
    }

    public TaskOutcome ToOutcome(IReadOnlyList<Subtask> rest)
    {
        Debug.Assert(rest.All(task => task.Bound is { } bound && !double.IsNaN(bound)), "A stopped solve reports the open bounds.");
        return new TaskOutcome(_better, rest, Work, Nodes, ExactFallbacks);
    }
}
