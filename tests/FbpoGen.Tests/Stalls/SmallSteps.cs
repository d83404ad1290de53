using System.Numerics;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Tests.Stalls;

/// <summary>Runs the recursion task by task, and passes each task through the check that a saved one gets.</summary>
internal sealed class SmallSteps
{
    private readonly ChainEngine _engine;
    private readonly ITaskWorker _worker;
    private readonly Stack<Subtask> _open;

    /// <summary>Takes the blocks in their own order.</summary>
    public SmallSteps(IntegerProblem part, Func<int, SolveMethod> methodAt, Func<int, int> axesAt, BigInteger incumbent)
    {
        BlockForms[] forms = [.. part.Blocks.Select((_, block) => new BlockForms(part, block))];
        int[] outer = Indices.Below(forms.Length - 1);
        var outline = new PlanOutline(Indices.Below(forms.Length), [.. outer.Select(methodAt)])
        {
            Axes = [.. outer.Select(depth => new OwnAxes(axesAt(depth) & ((1 << forms[depth].Rank) - 1)))],
        };
        ChainPlan plan = new ChainPlanner(part, forms, SolveMethod.Auto).Follow(outline)!;
        _engine = new ChainEngine(plan, VectorWidths.Widest, StopSignal.Never);
        _worker = _engine.CreateWorker(StopSignal.Never);
        Best = new Candidate(incumbent, []);
        _open = new Stack<Subtask>(_engine.Begin(Best).Open.Reverse());
    }

    public Candidate Best { get; private set; }

    public bool IsDone => _open.Count == 0;

    public Stage Stage => new(0, [], Best, [.. _open]);

    public IEngine Engine => _engine;

    /// <summary>Runs the next task, perhaps after changing it, and returns it with what became of it.</summary>
    public (long[] Path, TaskOutcome Outcome) Step(long budget, Func<long[], long[]>? change = null)
    {
        Subtask task = _open.Pop();
        task = task with { Path = change?.Invoke(task.Path) ?? task.Path };
        Stage stage = _engine.Resume(new Stage(0, [], Best, [task]))!;
        Assert.NotNull(stage);

        TaskOutcome outcome = _worker.Run(stage.OrderFor(task, Goal.Optimum, budget) with { Limit = long.MaxValue });
        Assert.InRange(outcome.Rest.Sum(rest => rest.Share), 0, task.Share * (1 + 1e-9));
        Best = outcome.Better ?? Best;
        foreach (Subtask rest in outcome.Rest.Reverse())
            _open.Push(rest);
        return (task.Path, outcome);
    }
}
