using System.Diagnostics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;

namespace FbpoGen.Checkpoints;

/// <summary>
/// One solve's place in a checkpoint file. In a stage every region is either finished or covered by an open task, so a solve
/// can go on from any stage that it has ever had. Only the solve's own thread calls this.
/// </summary>
internal sealed class Checkpoint
{
    private readonly string _path;
    private readonly IModel _model;
    private readonly SavedSolve _own;
    private readonly SavedSolve[] _others;
    private readonly Dictionary<string, Queue<SavedPart>> _unclaimed;
    private long _lastSaved;

    /// <summary>Loads what the file has in a slot, if there is a file.</summary>
    /// <exception cref="CheckpointException">The file is damaged, or is another solve's.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public Checkpoint(string path, int slot, IModel model, double gap, SolveMethod method)
    {
        (_path, _model) = (path, model);
        SavedSolve[] solves = CheckpointFile.Read(path);
        SavedSolve? saved = Array.Find(solves, solve => solve.Slot == slot);
        _others = Array.FindAll(solves, solve => solve.Slot != slot);
        _own = new SavedSolve(slot, ModelFingerprint.Of(model), gap, method, [], []);
        _unclaimed = (saved?.Parts ?? []).GroupBy(part => Convert.ToHexString(part.Numbers))
            .ToDictionary(alike => alike.Key, alike => new Queue<SavedPart>(alike));
        Best = saved is null ? null : CheckedBest(saved);
        Split = saved?.Parts is [_, ..] ? saved.Split : [];
        IsFactorized = saved?.Parts is [var first, ..] ? !first.Outline.SameAs(PlanOutline.None) : null;
    }

    /// <summary>The best assignment that was saved, which is valid. Null for a new solve.</summary>
    public Assignment? Best { get; }

    /// <summary>The presolved parts that the saved search is of. Empty without one, and in format 1.</summary>
    public byte[] Split { get; }

    /// <summary>Whether the saved search is of a factorized problem, and not of a polynomial as it stands. Null without one.</summary>
    public bool? IsFactorized { get; }

    /// <summary>Whether some saved part is not one of this solve's, because presolve has changed since.</summary>
    public bool HasUnclaimed => _unclaimed.Values.Any(alike => alike.Count > 0);

    public TimeSpan Age => Stopwatch.GetElapsedTime(_lastSaved);

    /// <summary>Takes what was saved for a part with these numbers, if anything was.</summary>
    public SavedPart? Claim(byte[] numbers) =>
        _unclaimed.GetValueOrDefault(Convert.ToHexString(numbers)) is { Count: > 0 } alike ? alike.Dequeue() : null;

    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(Assignment best, byte[] split, IEnumerable<SavedPart> parts)
    {
        CheckpointFile.Write(_path, [.. _others, _own with { Best = best.BitsOf(_model.Blocks), Parts = [.. parts], Split = split }]);
        _lastSaved = Stopwatch.GetTimestamp();
    }

    public CheckpointException Damaged() => new(_path, "The checkpoint is damaged: its contents do not fit the problem.");

    private Assignment CheckedBest(SavedSolve saved)
    {
        // What a wider gap has dropped would be missing from a solve with a narrower one.
        string? other = !saved.Model.AsSpan().SequenceEqual(_own.Model) ? "problem"
            : saved.Gap != _own.Gap ? FormattableString.Invariant($"gap, {saved.Gap}")
            : saved.Method != _own.Method ? $"method, {saved.Method}"
            : null;
        if (other is not null)
            throw new CheckpointException(_path, $"The checkpoint is for another {other}.");
        IReadOnlyList<Block> blocks = _model.Blocks;
        return saved.Best.Length == blocks.Count && blocks.Zip(saved.Best).All(pair => Bits.Fit(pair.Second, pair.First.Size))
            && new Assignment(blocks, saved.Best) is var best && _model.FindViolation(best) is null
            ? best
            : throw Damaged();
    }
}
