using System.Diagnostics;
using System.Numerics;
using FbpoGen.Checkpoints;
using FbpoGen.Heuristics;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// Drives the three jobs of one part: its heuristics, its bounds and its methods. They share its best candidate. They take turns that
/// are counted in work and never in time, so that a solve takes the same course every time.
/// </summary>
internal sealed class PartRun
{
    // The first turn is at most this long. Each later round of turns doubles the work done.
    private const long FirstTurn = 1_000_000_000;

    // A bound is worked out once the methods have done this many times its work. An early one goes by their estimate.
    private const double SearchPerBound = 5;

    // Until this share of a search is done, and once it is overdue, the heuristics get a share of each round's work, up to a cap.
    private const double ProofInSight = 0.25;
    private const long SearchPerGuess = 32, LongestGuess = 1_000_000_000;

    // Where no proof is tried, the heuristics run in slices of this much work, between reports.
    private const long GuessSlice = 100_000_000;

    private readonly SolveOptions _options;
    private readonly StopSignal _stop;
    private readonly PartBounds _bounds;
    private readonly PartMethods _methods;
    private IHeuristic? _heuristic;
    private Goal _goal = Goal.Optimum;
    private Action? _observe;

    // Bounds the regions that some method still has open. Those that it has finished are below the goal's target.
    private BigInteger _openBound;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    /// <exception cref="CheckpointException">A saved plan is not one for this part.</exception>
    public PartRun(IPart part, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
    {
        (Part, _options, _stop, Best) = (part, options, stop, part.Held);
        _methods = new PartMethods(part, checkpoint, options, stop);
        _openBound = part.IntervalBound(stop);
        _bounds = new PartBounds(_openBound, () => part.Bounds(Planned.HasBegun ? Planned.Plan.Method : null, options.Width));
    }

    public IPart Part { get; }

    /// <summary>The plan of the method that finished, or else of the one that was planned.</summary>
    public PartPlan Plan => (_methods.All.FirstOrDefault(run => run.IsComplete) ?? Planned).Plan;

    /// <summary>What a checkpoint holds of this part. Null before its search has begun, and when the solve has none.</summary>
    public SavedPart? Saved => _methods.Saved;

    /// <summary>Whether there was a saved stage that this solve cannot go on from.</summary>
    public bool IsRestarted => _methods.All.Any(run => run.Record?.IsRestarted == true);

    public Candidate Best { get; private set; }

    public bool IsComplete { get; private set; }

    /// <summary>False while the best candidate breaks a constraint. If the part is complete then, every selection does.</summary>
    public bool HasSelection => Best.Value != Part.NoValue;

    public long Nodes => _methods.All.Sum(run => run.Nodes);

    public long ExactFallbacks => _methods.All.Sum(run => run.ExactFallbacks);

    /// <summary>The best value, as a share of the formulation's.</summary>
    public Rational Value => Part.Unit * Best.Value;

    /// <summary>The proved bound, as a share of the formulation's.</summary>
    public Rational Bound =>
        Part.Unit * BigInteger.Min(_bounds.Least, BigInteger.Max(IsComplete ? Best.Value : _openBound, _goal.Target(Best.Value) - 1));

    public double ShareDone => IsComplete ? 1 : _methods.All.Max(run => run.ShareDone);

    /// <summary>A warning if no method is on course for a proof in time.</summary>
    public string? PaceWarning => IsComplete || !Planned.HasBegun
        ? null
        : Reach.Measured(Planned.Plan, Planned.Age, _methods.All.Min(run => run.SecondsLeft), _options.Method, _options.TimeLimit);

    /// <summary>Whether no proof is tried, and the heuristics can use more time.</summary>
    public bool WantsMoreTime => !IsComplete && !Planned.Plan.TriesProof && Part.GuessWork.Lasting > 0 && _options.TakesShortcuts;

    private MethodRun Planned => _methods.Planned;

    private double ExpectedWork => Planned.Plan.TriesProof ? Planned.Plan.Seconds * 1e9 : double.PositiveInfinity;

    private bool IsBrief => ExpectedWork < MethodRun.BriefSeconds * 1e9;

    /// <summary>Hands the best candidate to the formulation.</summary>
    public void Publish() => Part.Held = Best;

    /// <summary>Finds a first candidate, and only then prepares the planned method, which can take long.</summary>
    public void Guess()
    {
        if (Planned.Plan.ReadOff is { } readOff)
        {
            (Best, IsComplete) = (readOff(), true);
            return;
        }

        UntilStopped(() =>
        {
            // Relax and Pick make no first guess of their own, and their estimates count on a good one.
            if (Planned.Plan.Method is SolveMethod.Relax or SolveMethod.Pick)
                Improve(Math.Max(Part.GuessWork.Modest, Part.GuessWork.Before(ExpectedWork)));
            else if (!IsBrief)
                Improve(Part.GuessWork.Before(ExpectedWork));
            if (!Planned.Plan.TriesProof)
                return;
            Planned.Prepare();
            Best = _options.TakesShortcuts ? Planned.Guess(Best) : Best;
        });
    }

    /// <param name="goal">Says what is worth finding.</param>
    /// <param name="observe">Called on this thread after each stage, and a few times a second during one.</param>
    public void Search(Goal goal, Action? observe)
    {
        if (IsComplete)
            return;
        (_goal, _observe) = (goal with { NoValue = Part.NoValue }, observe);
        if (Planned.IsPrepared)
            Begin(Planned);
        if (!Planned.HasBegun || (Planned.HasOpenTasks && NeedsBoundsFirst()))
            ProveBounds(EarlyBoundWork(), _stop);
        CheckBounds();
        try
        {
            UntilStopped(TakeTurns);
        }
        finally
        {
            foreach (MethodRun run in _methods.All)
                run.Dispose();
        }

        foreach (MethodRun run in IsComplete ? _methods.All : [])
            run.Release();
    }

    /// <summary>Improves a part that <see cref="WantsMoreTime"/>, for the rest of its share of the time limit.</summary>
    /// <param name="sharers">How many such parts, this one included, are still to come.</param>
    /// <param name="observe">Called on this thread a few times a second.</param>
    public void KeepImproving(int sharers, Action? observe)
    {
        (TimeSpan start, long spent) = (_stop.Elapsed, 0);

        // Callers give a limit such as TimeSpan.MaxValue for none.
        TimeSpan? allowance = _options.TimeLimit is { TotalDays: < 365 } limit ? (limit - start) / sharers : null;
        long WorkLeft()
        {
            if (allowance is null)
                return Part.GuessWork.Lasting / sharers - spent;
            TimeSpan elapsed = _stop.Elapsed - start;
            double pace = spent == 0 ? 1 : spent / elapsed.TotalNanoseconds;
            return (long)Math.Clamp(Math.Ceiling(pace * (allowance.Value - elapsed).TotalNanoseconds), 0, long.MaxValue / 16);
        }

        _heuristic ??= Part.CreateHeuristic(_options.Width, _stop);
        for (long left = WorkLeft(); left > 0 && !IsComplete && !_stop.IsSet; left = WorkLeft())
        {
            _heuristic.Expect(left);
            Take(_heuristic.Improve(Best, Math.Min(left, GuessSlice), _stop));
            spent += Math.Min(left, GuessSlice);
            CheckBounds();
            observe?.Invoke();
        }
    }

    /// <summary>Asks the methods for a lower bound on what they have left open.</summary>
    public void TightenBound(TimeSpan allowance)
    {
        foreach (MethodRun run in _methods.All)
            _openBound = run.OpenBound(Best, BigInteger.Min(_openBound, _bounds.Least), allowance / _methods.All.Count);
    }

    /// <summary>After a stop, works out the bounds that have not had their turn, as far as there is time.</summary>
    public void CatchUpOnBounds(TimeSpan allowance)
    {
        // Even the first few passes of a relaxation give a bound.
        _observe = null;
        ProveBounds(4 * allowance.TotalNanoseconds, StopSignal.After(allowance));
    }

    // A step that is stopped leaves the part as it was.
    private void UntilStopped(Action steps)
    {
        try
        {
            steps();
        }
        catch (OperationCanceledException) when (_stop.IsSet)
        {
        }
    }

    // A search often ends long before its estimate. So the bounds wait for its first turn, unless the solve may end within that.
    private bool NeedsBoundsFirst()
    {
        bool mayBeStopped = _options.TimeLimit?.TotalNanoseconds < 4 * Math.Min(ExpectedWork, FirstTurn) || !_goal.Gap.IsZero;
        return mayBeStopped && !IsBrief;
    }

    // The most work for a bound that does not wait for the search to dwarf it. Only a solve that may end without a proof needs one.
    private double EarlyBoundWork()
    {
        if (WantsMoreTime && _options.TimeLimit is { } limit)
            return (limit - _stop.Elapsed).TotalNanoseconds / 2;
        bool restsOnBounds = !Planned.HasBegun || !_goal.Gap.IsZero;
        double allowed = restsOnBounds ? double.PositiveInfinity : (_options.TimeLimit?.TotalNanoseconds ?? 0) / 3;
        return Math.Min(allowed, ExpectedWork / SearchPerBound);
    }

    private void Begin(MethodRun run)
    {
        run.Begin(_goal, Best, _observe is null ? null : Observe);
        Take(run.Best!);
    }

    private void TakeTurns()
    {
        if (Planned.HasBegun && !IsComplete)
            _methods.AdmitRivals();
        for (long each = (long)Math.Min(FirstTurn, _methods.Overdue); Planned.HasBegun && !IsComplete && !_stop.IsSet; each *= 2)
        {
            BringUpTo(each);
            if (!IsComplete && !_stop.IsSet)
                GiveOthersATurn();

            // A method that has just joined catches up before the next round.
            BringUpTo(each);
        }
    }

    private void BringUpTo(long work)
    {
        foreach (MethodRun run in _methods.InOrderOfTurns.Where(run => !IsComplete && run.Work < work))
        {
            run.Prepare();
            if (!run.HasBegun)
                Begin(run);
            run.TakeTurn(work - run.Work, Best, _bounds.Least);
            Take(run.Best!);
            IsComplete = run.IsComplete;
        }
    }

    private void GiveOthersATurn()
    {
        if (ShareDone < ProofInSight || _methods.Work >= _methods.Overdue)
            Improve(Math.Min(LongestGuess, _methods.Work / 2 / SearchPerGuess));
        ProveBounds(Math.Max(_methods.Work / SearchPerBound, EarlyBoundWork()), _stop);
        CheckBounds();
        if (!IsComplete)
            _methods.AdmitRivals();
    }

    private void Improve(long work)
    {
        if (!_options.TakesShortcuts || work < Part.GuessWork.Least)
            return;
        _heuristic ??= Part.CreateHeuristic(_options.Width, _stop);
        Take(_heuristic.Improve(Best, work, _stop));
    }

    private void ProveBounds(double work, StopSignal stop)
    {
        if (_options.TakesShortcuts)
            _bounds.Prove(work, Best, _goal, stop, Observe);
    }

    private void CheckBounds() => IsComplete = _options.TakesShortcuts && _bounds.Least < _goal.Target(Best.Value);

    private void Observe(Candidate found)
    {
        Take(found);
        _observe?.Invoke();
    }

    private void Take(Candidate found)
    {
        if (found.Value <= Best.Value)
            return;
        Debug.Assert(Part.Confirms(found), "The search prunes by this value, so a valid selection must have it.");
        Debug.Assert(found.Value <= _bounds.Least, "No selection beats a proved bound.");
        Best = found;
    }
}
