using System.Numerics;

namespace FbpoGen.Scheduling;

/// <summary>A valid selection for each block, and its exact value. Nothing changes the arrays once it exists.</summary>
internal sealed record Candidate(BigInteger Value, ulong[][] Selections)
{
    /// <summary>The other one if it is worth more, and else this one.</summary>
    public Candidate OrBetter(Candidate? other) => other?.Value > Value ? other : this;
}

/// <summary>A region that is still to be searched. It is plain data, so any worker of the same engine can run it.</summary>
/// <param name="Path">Names the region, in a way that only the engine understands.</param>
/// <param name="Share">The region's estimated share of its stage's work. The shares of a stage's first tasks sum to 1.</param>
internal sealed record Subtask(long[] Path, double Share)
{
    /// <summary>
    /// A proved bound on the region, on a scale of the engine's own, if it keeps one. The highest is searched first.
    /// </summary>
    public double? Bound { get; init; }
}

/// <summary>One list of tasks, with all that is needed to go on from it.</summary>
/// <param name="Index">Counts the engine's stages from 0.</param>
/// <param name="Facts">What earlier stages have proved, in a way that only the engine understands.</param>
/// <param name="Incumbent">The best candidate known for this stage's problem.</param>
/// <param name="Open">The tasks that are left, the most promising first.</param>
internal sealed record Stage(int Index, BigInteger[] Facts, Candidate Incumbent, IReadOnlyList<Subtask> Open)
{
    /// <summary>Whether the stage solves a helper problem, whose candidates are not the real problem's. It allows no gap.</summary>
    public bool IsAuxiliary { get; init; }

    /// <summary>The work done on this stage so far.</summary>
    public long Work { get; init; }

    /// <summary>
    /// Past this much work a runner returns the stage as it stands. An engine that sets it is then asked for the next.
    /// </summary>
    public long WorkLimit { get; init; } = long.MaxValue;

    public TaskOrder OrderFor(Subtask task, Goal goal, long budget) =>
        new(Index, Facts, task, Incumbent.Value, goal, budget) { Limit = WorkLimit };

    /// <summary>The stage with an outcome's candidate and work. Its open tasks are the caller's to keep track of.</summary>
    public Stage After(TaskOutcome outcome) =>
        this with { Incumbent = outcome.Better?.Value > Incumbent.Value ? outcome.Better : Incumbent, Work = Work + outcome.Work };
}
