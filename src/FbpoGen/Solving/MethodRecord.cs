using FbpoGen.Checkpoints;
using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>
/// What a checkpoint has of one method on one part: at first what was loaded, and then the latest stage that has run.
/// </summary>
/// <param name="checkpoint">The checkpoint.</param>
/// <param name="part">The part.</param>
/// <param name="numbers">The fingerprint of its numbers.</param>
/// <param name="loaded">What the file had, if anything.</param>
internal sealed class MethodRecord(Checkpoint checkpoint, IPart part, byte[] numbers, SavedPart? loaded)
{
    private byte[] _layout = [], _layoutHash = [];

    public SavedPart? Saved { get; private set; } = loaded;

    /// <summary>Whether there was a saved stage that this solve cannot go on from.</summary>
    public bool IsRestarted { get; private set; }

    /// <summary>A record for another method on the same part.</summary>
    public MethodRecord ForRival(SavedPart? saved) => new(checkpoint, part, numbers, saved);

    /// <summary>The saved stage. Null if there is none, or its tasks would mean something else to this engine or goal.</summary>
    /// <exception cref="CheckpointException">The stage is not one of this part's.</exception>
    public Stage? Resume(IEngine engine, Goal goal, StopSignal stop)
    {
        _layout = engine.Layout(stop);
        _layoutHash = Wire.Fingerprint(_layout);
        if (Saved is not { } saved)
            return null;

        // A goal with a gap depends on the other parts' values, which a stopped solve may not have reached yet.
        if (!saved.LayoutHash.AsSpan().SequenceEqual(_layoutHash)
            || (!saved.Goal.Gap.IsZero && saved.Goal != goal with { NoValue = null }))
        {
            IsRestarted = !stop.IsSet;
            return null;
        }

        return engine.Resume(saved.Stage) is { } stage && (stage.IsAuxiliary || part.Confirms(stage.Incumbent))
            ? stage
            : throw checkpoint.Damaged();
    }

    public void Note(PlanOutline outline, Goal goal, Stage stage) =>
        Saved = new SavedPart(numbers, outline, _layoutHash, goal, stage) { Layout = _layout };
}
