using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods;

/// <summary>The best value and the account of work during one task of a <see cref="BoundedEngine"/>.</summary>
internal sealed class Incumbent(SpinImage image, TaskOrder order)
{
    private Candidate? _better;

    public BigInteger Value { get; private set; } = order.Incumbent;

    /// <summary>At most the goal's target, on the image's scale. Whatever is proved to be below it is dropped.</summary>
    public double Threshold { get; private set; } = image.RoundDown(order.Goal.Target(order.Incumbent));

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
        (_better, Value) = (candidate, candidate.Value);
        Threshold = image.RoundDown(order.Goal.Target(Value));
    }

    /// <summary>Offers the best of a core. Returns false if the solver gave up on it.</summary>
    public bool TrySettle(Restriction core, ICoreSolver solver, long workLimit, StopSignal stop)
    {
        CoreOutcome outcome = solver.Solve(core, order.Goal.Target(Value) - 1, workLimit, stop);
        Work += outcome.Work;
        ExactFallbacks += outcome.IsSolved ? 1 : 0;
        Offer(outcome.Best is null ? null : core.Expand(outcome.Best.Selections));
        return outcome.IsSolved;
    }

    public TaskOutcome ToOutcome(IReadOnlyList<Subtask> rest) => new(_better, rest, Work, Nodes, ExactFallbacks);
}
