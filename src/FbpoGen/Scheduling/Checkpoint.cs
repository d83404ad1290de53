using System.Diagnostics;

namespace FbpoGen.Scheduling;

/// <summary>
/// One solve's checkpoint. In a stage every region is either finished or covered by an open task, so a solve can go on from
/// any stage that it has ever had. Only the solve's own thread calls this.
/// </summary>
internal sealed class Checkpoint
{
    private readonly string _path;
    private readonly TimeSpan _interval;
    private readonly SavedSolve _own;
    private readonly SavedSolve[] _others;
    private readonly Dictionary<int, SavedPart> _parts;
    private long _lastSaved;

    private Checkpoint(string path, SolveOptions options, byte[] fingerprint)
    {
        (_path, _interval) = (path, options.CheckpointInterval);
        SavedSolve[] solves = CheckpointFile.Read(path);
        _others = Array.FindAll(solves, solve => solve.Slot != options.CheckpointSlot);
        _own = Array.Find(solves, solve => solve.Slot == options.CheckpointSlot)
            ?? new SavedSolve(options.CheckpointSlot, fingerprint, []);
        if (!_own.Fingerprint.AsSpan().SequenceEqual(fingerprint))
            throw new CheckpointException(path, "The checkpoint is for another problem, or for another gap.");
        _parts = _own.Parts.ToDictionary(part => part.Part);

        // A place that cannot be written to should fail now, and not after the first interval.
        Save();
    }

    /// <summary>Loads or starts the checkpoint that the options name. Null if they name none.</summary>
    /// <param name="options">The solve's options.</param>
    /// <param name="writeProblem">Writes all that identifies the problem.</param>
    /// <exception cref="CheckpointException">The file is damaged, or is another solve's.</exception>
    /// <exception cref="IOException">The file cannot be read or written.</exception>
    public static Checkpoint? Open(SolveOptions options, Action<BinaryWriter> writeProblem) =>
        options.CheckpointPath is not { } path
        ? null
        : new Checkpoint(path, options, Wire.Fingerprint(writer =>
        {
            // What a wider gap has dropped would be missing from a solve with a narrower one.
            writer.Write(options.RelativeGap + 0.0);
            writeProblem(writer);
        }));

    /// <summary>The better of a start and the part's saved candidate.</summary>
    public Candidate BestOf(int part, Candidate start) =>
        _parts.GetValueOrDefault(part)?.Best is { } saved && saved.Value >= start.Value ? saved : start;

    /// <summary>The part's saved stage, or else its engine's first. From here on the part can be noted.</summary>
    public Stage Begin(int part, IEngine engine, Candidate best)
    {
        byte[] layout = Wire.Fingerprint(engine.WriteLayout);
        SavedPart? saved = _parts.GetValueOrDefault(part);
        if (saved is not null && !saved.Layout.AsSpan().SequenceEqual(layout))
            throw new CheckpointException(_path, "The checkpoint is for this problem, but was made with another method or plan.");
        Stage stage = saved?.Stage ?? engine.Begin(best);
        if (!stage.IsAuxiliary && best.Value > stage.Incumbent.Value)
            stage = stage with { Incumbent = best };
        _parts[part] = new SavedPart(part, layout, BestOf(part, best), stage);
        return stage;
    }

    /// <summary>Takes note of a part's latest stage, and saves if it is time to.</summary>
    public void Note(int part, Stage stage)
    {
        _parts[part] =
            _parts[part] with { Stage = stage, Best = stage.IsAuxiliary ? _parts[part].Best : BestOf(part, stage.Incumbent) };
        if (Stopwatch.GetElapsedTime(_lastSaved) >= _interval)
            Save();
    }

    public void Save()
    {
        CheckpointFile.Write(_path, [.. _others, _own with { Parts = [.. _parts.Values] }]);
        _lastSaved = Stopwatch.GetTimestamp();
    }
}
