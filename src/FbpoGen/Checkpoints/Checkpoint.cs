using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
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
    private readonly Dictionary<string, Queue<SavedPart>> _unclaimed;
    private long _lastTried;

    // Null while the file cannot be read. It is not written then, since that would lose the job's other solves.
    private SavedSolve[]? _others;

    // Until the job has done some work, a failure costs the caller nothing, and is best thrown at once.
    private bool _hasWorkToLose;

    /// <summary>Loads what the file has in a slot, if there is a file.</summary>
    /// <exception cref="CheckpointException">The file is damaged, or is another solve's.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public Checkpoint(string path, int slot, IModel model, double gap, SolveMethod method)
    {
        (_path, _model) = (path, model);
        _own = new SavedSolve(slot, ModelFingerprint.Of(model), gap, method, [], []);
        _hasWorkToLose = slot > 0;
        SavedSolve? saved = null;
        Attempt(() => saved = Load());
        _hasWorkToLose |= saved is not null;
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

    /// <summary>The time since a save was last tried.</summary>
    public TimeSpan Age => Stopwatch.GetElapsedTime(_lastTried);

    /// <summary>Why the file is behind the solve. Null once a save succeeds.</summary>
    public string? Error { get; private set; }

    /// <summary>Takes what was saved for a part with these numbers, if anything was.</summary>
    public SavedPart? Claim(byte[] numbers) =>
        _unclaimed.GetValueOrDefault(Convert.ToHexString(numbers)) is { Count: > 0 } alike ? alike.Dequeue() : null;

    /// <exception cref="IOException">The first save of a new job failed. Any other failure only sets <see cref="Error"/>.</exception>
    public void Save(Assignment best, byte[] split, IEnumerable<SavedPart> parts)
    {
        Attempt(() =>
        {
            if (_others is null)
                Load();
            SavedSolve own = _own with { Best = best.BitsOf(_model.Blocks), Parts = [.. parts], Split = split };
            CheckpointFile.Write(_path, [.. _others, own]);
        });
        _hasWorkToLose = true;
        _lastTried = Stopwatch.GetTimestamp();
    }

    public CheckpointException Damaged() => new(_path, "The checkpoint is damaged: its contents do not fit the problem.");

    /// <summary>Reads the file, and returns what it has in this solve's slot.</summary>
    [MemberNotNull(nameof(_others))]
    private SavedSolve? Load()
    {
        SavedSolve[] solves = CheckpointFile.Read(_path);
        _others = Array.FindAll(solves, solve => solve.Slot != _own.Slot);
        return Array.Find(solves, solve => solve.Slot == _own.Slot);
    }

    private void Attempt(Action useFile)
    {
        try
        {
            useFile();
            Error = null;
        }
        catch (Exception error) when (_hasWorkToLose && IsFileFault(error))
        {
            Error = $"The checkpoint was not saved. {error.Message}";
        }
    }

    // The whole file is held in memory, so it may not fit where the solve itself does.
    private static bool IsFileFault(Exception error) =>
        error is IOException or UnauthorizedAccessException or CheckpointException or OutOfMemoryException;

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
