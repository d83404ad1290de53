using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Checkpoints;

/// <summary>What a slot of a checkpoint file holds.</summary>
internal enum CheckpointRole
{
    /// <summary>The search of a solve that stands alone.</summary>
    Solve,

    /// <summary>A <see cref="Checkpoints.Journal"/>. Saving it empties the next slot.</summary>
    Journal,

    /// <summary>The search of a series' latest step. It replaces that of any other step.</summary>
    Step,
}

/// <summary>
/// One solve's place in a checkpoint file. In a stage every region is either finished or covered by an open task, so a solve
/// can go on from any stage that it has ever had. Only the solve's own thread calls this.
/// </summary>
internal sealed class Checkpoint
{
    private readonly string _path;
    private readonly ISolvable _model;
    private readonly CheckpointRole _role;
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
    public Checkpoint(
        string path, int slot, ISolvable model, double gap, SolveMethod method, CheckpointRole role = CheckpointRole.Solve)
    {
        (_path, _model, _role) = (path, model, role);

        // One more byte tells a journal from a search of the same model.
        byte[] fingerprint = role == CheckpointRole.Journal ? [.. ModelFingerprint.Of(model), 1] : ModelFingerprint.Of(model);
        _own = new SavedSolve(slot, fingerprint, gap, method, [], []);
        _hasWorkToLose = slot > 0;
        SavedSolve? saved = null;
        Attempt(() => saved = Load());
        if (saved is not null && Difference(saved) is { } other)
            saved =
                role == CheckpointRole.Step ? null : throw new CheckpointException(_path, $"The checkpoint is for another {other}.");
        IsResumed = saved is not null;
        _hasWorkToLose |= IsResumed;
        _unclaimed = (saved?.Parts ?? []).GroupBy(part => Convert.ToHexString(part.Numbers))
            .ToDictionary(alike => alike.Key, alike => new Queue<SavedPart>(alike));
        Best = saved is null || role == CheckpointRole.Journal ? null : ValidBest(saved);
        Split = saved is not null && (saved.Parts is [_, ..] || role == CheckpointRole.Journal) ? saved.Split : [];
        IsFactorized = saved?.Parts is [var first, ..] ? first.Outline.IsFactorized : null;
    }

    /// <summary>Whether the file had this solve.</summary>
    public bool IsResumed { get; }

    /// <summary>The best assignment that was saved, which is valid. Null for a new solve, and for one that has found none.</summary>
    public Assignment? Best { get; }

    /// <summary>
    /// The presolved parts that the saved search is of. Empty without one, and in format 1. A journal has its entries here.
    /// </summary>
    public byte[] Split { get; }

    /// <summary>Whether the saved search is of a factorized problem, and not of a polynomial as it stands. Null without one.</summary>
    public bool? IsFactorized { get; }

    /// <summary>Whether some saved part is not one of this solve's, because presolve has changed since.</summary>
    public bool HasUnclaimed => _unclaimed.Values.Any(alike => alike.Count > 0);

    /// <summary>The time since a save was last tried.</summary>
    public TimeSpan Age => Stopwatch.GetElapsedTime(_lastTried);

    /// <summary>Why the file is behind the solve. Null once a save succeeds.</summary>
    public string? Error { get; private set; }

    /// <summary>Whether a file's first slot holds a solve of this model. Null if it holds none.</summary>
    /// <exception cref="CheckpointException">The file is damaged.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static bool? BeginsWith(string path, ISolvable model) =>
        Array.Find(CheckpointFile.Read(path), solve => solve.Slot == 0)?.Model.SequenceEqual(ModelFingerprint.Of(model));

    /// <summary>Takes what was saved for a part with these numbers, if anything was.</summary>
    public SavedPart? Claim(byte[] numbers) =>
        _unclaimed.GetValueOrDefault(Convert.ToHexString(numbers)) is { Count: > 0 } alike ? alike.Dequeue() : null;

    /// <exception cref="IOException">The first save of a new job failed. Any other failure only sets <see cref="Error"/>.</exception>
    public void Save(Assignment? best, byte[] split, IEnumerable<SavedPart> parts)
    {
        Attempt(() =>
        {
            if (_others is null)
                Load();
            SavedSolve own = _own with { Best = best?.BitsOf(_model.Blocks) ?? [], Parts = [.. parts], Split = split };
            CheckpointFile.Write(_path, [.. _others, own]);
        });
        _hasWorkToLose = true;
        _lastTried = Stopwatch.GetTimestamp();
    }

    public CheckpointException Damaged() => new(_path, "The checkpoint is damaged: its contents do not fit the problem.");

    /// <exception cref="CheckpointException">The selections are not those of the model's blocks.</exception>
    public Assignment Fitting(ulong[][] saved)
    {
        IReadOnlyList<Block> blocks = _model.Blocks;
        bool fits = saved.Length == blocks.Count && blocks.Zip(saved).All(pair => Bits.Fit(pair.Second, pair.First.Size));
        return fits ? new Assignment(blocks, saved) : throw Damaged();
    }

    /// <summary>Reads the file, and returns what it has in this solve's slot.</summary>
    [MemberNotNull(nameof(_others))]
    private SavedSolve? Load()
    {
        SavedSolve[] solves = CheckpointFile.Read(_path);
        int lastOwn = _role == CheckpointRole.Journal ? _own.Slot + 1 : _own.Slot;
        _others = Array.FindAll(solves, solve => solve.Slot < _own.Slot || solve.Slot > lastOwn);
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

    // What a wider gap has dropped would be missing from a solve with a narrower one.
    private string? Difference(SavedSolve saved)
    {
        if (saved.Model.AsSpan().CommonPrefixLength(_own.Model) < SHA256.HashSizeInBytes)
            return "problem";
        if (saved.Model.Length != _own.Model.Length)
            return $"kind of solve, {(_role == CheckpointRole.Journal ? "without" : "with")} alternatives";
        if (saved.Gap != _own.Gap)
            return FormattableString.Invariant($"gap, {saved.Gap}");
        return saved.Method != _own.Method ? $"method, {saved.Method}" : null;
    }

    // Only constraints can keep a solve from having a valid selection.
    private Assignment? ValidBest(SavedSolve saved)
    {
        Assignment best = Fitting(saved.Best);
        return _model.FindViolation(best) is null ? best : _model.Constraints is [] ? throw Damaged() : null;
    }
}
