using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods;

/// <summary>A method with one stage, in which each task is a node of a tree and carries a proved bound on some scale.</summary>
internal abstract class BoundedEngine(ImageScale scale) : IEngine
{
    public Stage Begin(Candidate best) => new(0, [], best, [Root()]);

    public Stage? Advance(Stage stage, Candidate best) => null;

    public Stage? Resume(Stage saved) =>
        saved is { Index: 0, IsAuxiliary: false, Facts: [] } && saved.Open.All(task => task.Bound is not null && IsNode(task))
            ? saved
            : null;

    public BigInteger Bound(Stage stage, Candidate best, BigInteger proved, TimeSpan allowance)
    {
        if (stage.Open.Count == 0)
            return best.Value;
        BigInteger open = scale.ToBound(stage.Open.Max(task => task.Bound!.Value)) ?? proved;
        return BigInteger.Min(proved, BigInteger.Max(open, best.Value));
    }

    public double ShareDone(Stage stage) => Math.Clamp(1 - stage.Open.Sum(task => task.Share), 0, 1);

    public abstract ITaskWorker CreateWorker(StopSignal stop);

    public abstract void WriteLayout(BinaryWriter writer, StopSignal stop);

    protected abstract Subtask Root();

    /// <summary>Whether a saved task is well formed.</summary>
    protected abstract bool IsNode(Subtask task);
}
