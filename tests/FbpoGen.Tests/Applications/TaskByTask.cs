using System.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Tests.Applications;

/// <summary>Runs an engine of one stage with no guess and a small budget, as if it were saved and resumed after every task.</summary>
internal static class TaskByTask
{
    /// <summary>Returns the best candidate. On the way, the engine's bound must never fall below the optimum.</summary>
    public static Candidate Solve(IEngine engine, Candidate start, BigInteger optimum, long budget)
    {
        ITaskWorker worker = engine.CreateWorker(StopSignal.Never);
        Stage stage = engine.Begin(start);
        while (stage.Open is [var task, ..])
        {
            Assert.NotNull(engine.Resume(stage));
            Assert.True(engine.Bound(stage, stage.Incumbent, optimum + 1, TimeSpan.Zero) >= optimum);
            TaskOutcome outcome = worker.Run(stage.OrderFor(task, Goal.Optimum, budget));
            Assert.InRange(outcome.Rest.Sum(rest => rest.Share), 0, task.Share * (1 + 1e-9));
            stage = stage.After(outcome) with { Open = [.. outcome.Rest, .. stage.Open.Skip(1)] };
        }

        return stage.Incumbent;
    }
}
