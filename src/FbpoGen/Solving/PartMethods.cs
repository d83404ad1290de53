using FbpoGen.Checkpoints;
using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>
/// The methods on one part: the planned one, and the rivals that have joined it. An estimate can be far off. So once the planned
/// method has passed a few times its own, each other method that may be within reach gets equal work.
/// </summary>
internal sealed class PartMethods
{
    // The planned method has passed its estimate at this many times as much, but never within this much work.
    private const double Patience = 3;
    private const long LeastPatience = 15_000_000;

    // A rival joins once this many times the work so far would be enough for it, by its estimate.
    private const double Hope = 10;

    // A saved plan is followed whatever the estimates say now, and Branch may be planned in spite of them. A rival that looks this
    // much better does not wait for either to fail.
    private const double FarBetter = 100;

    // Branch's estimate is fitted to random tables, and real ones can take a tiny share of it. So unless it looks this much worse than
    // Relax or Pick, it joins them as soon as they have taken, or are expected to take, over so many seconds.
    private const double HopelessForBranch = 1e10, WorthAHedge = 1;

    private readonly IPart _part;
    private readonly SolveOptions _options;
    private readonly StopSignal _stop;
    private readonly List<MethodRun> _runs = [];
    private List<PartPlan>? _waiting;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    /// <exception cref="CheckpointException">A saved plan is not one for this part.</exception>
    public PartMethods(IPart part, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
    {
        (_part, _options, _stop) = (part, options, stop);
        PartPlan plan = part.Plan(options.Method, stop);
        if (checkpoint is null)
        {
            Add(plan, record: null);
            return;
        }

        PartPlan Follow(SavedPart saved) => saved.Outline.SameAs(plan.Outline) && !saved.Outline.NeedsLayout
            ? plan
            : part.Follow(saved.Outline, saved.Layout, stop) ?? throw checkpoint.Damaged();
        byte[] numbers = Wire.Fingerprint(part.Write);
        SavedPart? first = checkpoint.Claim(numbers);
        var record = new MethodRecord(checkpoint, part, numbers, first);
        Add(first is null ? plan : Follow(first), record);
        foreach (SavedPart rival in first?.Rivals ?? [])
        {
            PartPlan followed = Follow(rival);
            Add(followed is { TriesProof: true, ReadOff: null } ? followed : throw checkpoint.Damaged(), record.ForRival(rival));
        }
    }

    public MethodRun Planned => _runs[0];

    public IReadOnlyList<MethodRun> All => _runs;

    /// <summary>
    /// In the order of joining, but for their first turns, which the latest takes first. A finished saved search is before all.
    /// </summary>
    public MethodRun[] InOrderOfTurns =>
    [
        .. All.Reverse().Where(run => run.Work == 0).Concat(All.Where(run => run.Work > 0))
            .OrderBy(run => run.Record?.Saved?.Stage is not { Open: [] }),
    ];

    /// <summary>The work of all their turns.</summary>
    public long Work => _runs.Sum(run => run.Work);

    /// <summary>The work after which the planned method has passed its estimate.</summary>
    public double Overdue => Math.Max(LeastPatience, Patience * 1e9 * Planned.Plan.Seconds);

    /// <summary>What a checkpoint holds of them. Null before any has run.</summary>
    public SavedPart? Saved => Planned.Record?.Saved is { } saved
        ? saved with { Rivals = [.. _runs.Skip(1).Select(run => run.Record!.Saved).OfType<SavedPart>()] }
        : null;

    /// <summary>Lets in the rivals whose time has come. A method that the caller asked for has none.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public void AdmitRivals()
    {
        bool isOverdue = Work >= Overdue;
        double expected = Math.Max(Planned.Plan.Seconds, Work / 1e9);
        bool wantsHedge = Planned.Plan.Method is SolveMethod.Relax or SolveMethod.Pick && expected > WorthAHedge;
        bool mayNotBeBest = Work > 0 && (Planned.Record is not null || Planned.Plan.Method == SolveMethod.Branch);
        if (_options.Method != SolveMethod.Auto || !(isOverdue || wantsHedge || mayNotBeBest))
            return;
        _waiting ??= [.. _part.Rivals(_stop).Where(rival => !_runs.Exists(run => run.Plan.Family == rival.Family))];
        bool IsHedge(PartPlan rival) =>
            wantsHedge && rival.Method == SolveMethod.Branch && rival.Seconds < HopelessForBranch * expected;
        bool IsInReach(PartPlan rival) => 1e9 * rival.Seconds <= Hope * Work;
        bool IsDue(PartPlan rival) =>
            IsHedge(rival) || (IsInReach(rival) && (isOverdue || FarBetter * rival.Seconds < Planned.Plan.Seconds));

        // One at a time, the most hopeful first.
        if (_waiting.Where(IsDue).MinBy(rival => rival.Seconds) is { } next)
        {
            _waiting.Remove(next);
            Add(next, Planned.Record?.ForRival(saved: null));
        }
    }

    private void Add(PartPlan plan, MethodRecord? record) => _runs.Add(new MethodRun(_part, plan, record, _options, _stop));
}
