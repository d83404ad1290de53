using System.Numerics;

namespace FbpoGen.Scheduling;

/// <summary>
/// A method for one integer problem, cut into stages of tasks. All its state is in the <see cref="Stage"/>. Work is counted
/// in nominal nanoseconds, from operation counts and never from a clock, so that a solve takes the same course every time.
/// </summary>
internal interface IEngine
{
    /// <summary>
    /// A candidate at least as good as <paramref name="start"/>, from a local search on the method's own tables, if it has one that
    /// the heuristics cannot match. A stop cuts this short.
    /// </summary>
    Candidate Guess(Candidate start, StopSignal stop) => start;

    Stage Begin(Candidate best);

    /// <summary>The stage after one that has no open tasks or has passed its work limit. Null when the solve is complete.</summary>
    /// <param name="stage">The stage as it ended.</param>
    /// <param name="best">The best candidate for the real problem.</param>
    Stage? Advance(Stage stage, Candidate best);

    /// <summary>
    /// A saved stage, ready to go on from. Null when it cannot be one of this engine's. The caller checks the incumbent,
    /// unless the stage is auxiliary.
    /// </summary>
    Stage? Resume(Stage saved);

    /// <summary>A worker for one thread. It serves every stage.</summary>
    ITaskWorker CreateWorker(StopSignal stop);

    /// <summary>
    /// A proved upper bound on the real problem's values, leaving out regions that are finished. It may run beside the workers.
    /// </summary>
    /// <param name="stage">The stage as it stands.</param>
    /// <param name="best">The best candidate for the real problem.</param>
    /// <param name="proved">Such a bound that is known already.</param>
    /// <param name="allowance">The time to spend on a tighter one. With none, the result depends on the arguments alone.</param>
    BigInteger Bound(Stage stage, Candidate best, BigInteger proved, TimeSpan allowance);

    /// <summary>An estimate of how much of the whole solve is done, from 0 to 1.</summary>
    double ShareDone(Stage stage);

    /// <summary>
    /// Writes whatever gives a task's path and a stage's facts their meaning, beyond the part. Tasks pass between two engines
    /// only if both write the same. A checkpoint keeps these bytes, so a later release can order and scale things as they say.
    /// After a stop it may write less, which matches nothing.
    /// </summary>
    void WriteLayout(BinaryWriter writer, StopSignal stop);
}

internal static class Engines
{
    public static byte[] Layout(this IEngine engine, StopSignal stop) => Wire.ToBytes(writer => engine.WriteLayout(writer, stop));
}

internal interface ITaskWorker
{
    /// <summary>
    /// Searches a task until it is done, its budget is spent or the solve is stopped. Unless stopped, it makes some progress
    /// on any budget, and the outcome depends on the arguments alone, not on what the worker ran before.
    /// </summary>
    TaskOutcome Run(TaskOrder order);
}

/// <summary>All that a worker needs to run one task.</summary>
internal sealed record TaskOrder(int Stage, BigInteger[] Facts, Subtask Task, BigInteger Incumbent, Goal Goal, long Budget)
{
    /// <summary>
    /// The stage's work limit. A step that cannot be split is given up once the task has passed it, as after a stop. The stage has
    /// then passed it too.
    /// </summary>
    public long Limit { get; init; } = long.MaxValue;
}

/// <summary>What became of a task.</summary>
/// <param name="Better">The best candidate found, if it beats the order's incumbent.</param>
/// <param name="Rest">Tasks that cover what is left of the region, the most promising first.</param>
/// <param name="Work">The work done.</param>
/// <param name="Nodes">The cones, cells or branches visited.</param>
/// <param name="ExactFallbacks">How often floating point or machine words could not decide.</param>
internal sealed record TaskOutcome(Candidate? Better, IReadOnlyList<Subtask> Rest, long Work, long Nodes, long ExactFallbacks);
