using FbpoGen.Checkpoints;
using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>What a checkpoint has of one part: at first what was loaded, and then the latest stage that has run.</summary>
internal sealed class PartRecord
{
    private readonly Checkpoint _checkpoint;
    private readonly IPart _part;
    private readonly byte[] _numbers;
    private byte[] _layout = [];

    public PartRecord(Checkpoint checkpoint, IPart part)
    {
        (_checkpoint, _part, _numbers) = (checkpoint, part, Wire.Fingerprint(part.Write));
        Saved = checkpoint.Claim(_numbers);
    }

    public SavedPart? Saved { get; private set; }

    /// <summary>Whether there was a saved stage that this solve cannot go on from.</summary>
    public bool IsRestarted { get; private set; }

    /// <summary>The saved stage. Null if there is none, or its tasks would mean something else to this engine or goal.</summary>
    /// <exception cref="CheckpointException">The stage is not one of this part's.</exception>
    public Stage? Resume(IEngine engine, Goal goal, Candidate best, StopSignal stop)
    {
        _layout = engine.LayoutFingerprint(stop);
        if (Saved is not { } saved)
            return null;

        // A goal with a gap depends on the other parts' values, which a stopped solve may not have reached yet.
        if (!saved.Layout.AsSpan().SequenceEqual(_layout) || (!saved.Goal.Gap.IsZero && saved.Goal != goal))
        {
            IsRestarted = !stop.IsSet;
            return null;
        }

        if (engine.Resume(saved.Stage) is not { } stage || !(stage.IsAuxiliary || _part.Confirms(stage.Incumbent)))
            throw _checkpoint.Damaged();
        return !stage.IsAuxiliary && best.Value > stage.Incumbent.Value ? stage with { Incumbent = best } : stage;
    }

    public void Note(PlanOutline outline, Goal goal, Stage stage) => Saved = new SavedPart(_numbers, outline, _layout, goal, stage);
}
