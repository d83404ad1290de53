using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>Depth-first search through the levels' steps, for selections whose value reaches <see cref="Need"/>.</summary>
/// <remarks>
/// A level's state is the sum of the slices that its steps so far have added. Let f be the best value of a tensor over the
/// levels below. A maximum of sums is at most the sum of the maxima, so f(state + rest) ≤ f(state) + f(rest), and a node is
/// dropped when f(state) plus a bound on every f(rest) is below the need. One instance serves one thread.
/// </remarks>
internal sealed class TreeSearch(Evaluator evaluator)
{
    // A search that only serves a bound gives up after this much work.
    private const long ProbeBudget = 200_000_000;

    // At the last level, suffixes are solved where there are this many steps, and up to this length.
    private const int FewestStepsToSolve = 10, LongestInnerSuffix = 20;

    private readonly RowTable _table = evaluator.Table;
    private readonly WorkMeter _meter = evaluator.Meter;
    private readonly Frame?[] _frames = new Frame?[evaluator.Table.Levels.Length];
    private readonly int[] _choices = new int[evaluator.Table.Plan.Steps], _ends = new int[evaluator.Table.Plan.Steps];
    private TreeSearch? _probe;
    private LeafJudge? _judge;
    private int _floor, _haltDepth;

    // How many of the choices are being followed to a cursor, and how many to the cursor that the task came with.
    private int _replay, _resumed;
    private long _workLimit, _workCounted, _nodes;
    private bool _isHalted, _haltsAtLeaf;

    /// <summary>Looks at a leaf, whose outcomes are in <see cref="Choices"/>, and returns the new need.</summary>
    public delegate long LeafJudge(Rows rows, int at, long value);

    private enum Verdict
    {
        Done,
        GoesDeeper,
        Halted,
    }

    public long Need { get; private set; }

    /// <summary>The outcome of each step on the current path, over all levels.</summary>
    public ReadOnlySpan<int> Choices => _choices;

    public long Nodes => _nodes + (_probe?.Nodes ?? 0);

    private TreeSearch Probe => _probe ??= new TreeSearch(evaluator);

    /// <summary>
    /// Searches a region of the outermost level's steps from <paramref name="from"/> on, and returns what is left of it.
    /// </summary>
    /// <param name="region">The region.</param>
    /// <param name="from">Above 0 for a suffix, which leaves out the constant too.</param>
    /// <param name="bounds">The outermost level's bounds.</param>
    /// <param name="need">The first need.</param>
    /// <param name="budget">The work to do beyond finding the way back to the region's cursor.</param>
    /// <param name="judge">Null makes each leaf raise the need to just past its value.</param>
    public IReadOnlyList<Region> Search(Region region, int from, SuffixBounds bounds, long need, long budget, LeafJudge? judge)
    {
        Begin(need, budget, haltsAtLeaf: false);
        (_judge, _floor, _workCounted) = (judge, Math.Max(from, region.Floor), _meter.Work);
        _replay = _resumed = region.Cursor.Length;
        Array.Clear(_choices);
        region.Cursor.CopyTo(_choices, 0);
        Descend(0, _table.Rows, 0, from, _table.Levels[0].Steps.Length, from == 0, bounds);
        if (!_isHalted)
            return [];
        bool hasReachedCursor = _replay == 0;
        return hasReachedCursor ? new Region(_floor, _choices[.._haltDepth]).Split(_ends) : [region];
    }

    /// <summary>
    /// The larger of <paramref name="atLeast"/> and the best value of some of a level's steps. Null if it was cut short.
    /// </summary>
    public long? Maximize(
        int level, Rows rows, int at, int from, int to, bool withConstant, SuffixBounds bounds, long atLeast, long budget)
    {
        Begin(atLeast + 1, budget, haltsAtLeaf: false);
        Descend(level, rows, at, from, to, withConstant, bounds);
        return _isHalted ? null : Need - 1;
    }

    private bool MayReach(int level, Rows rows, int at, long need)
    {
        Begin(need, ProbeBudget, haltsAtLeaf: true);
        Descend(level, rows, at, 0, _table.Levels[level].Steps.Length, withConstant: true, bounds: null);
        return _isHalted;
    }

    private void Begin(long need, long budget, bool haltsAtLeaf)
    {
        (Need, _workLimit, _haltsAtLeaf) = (need, _meter.Work + Math.Min(budget, long.MaxValue / 4), haltsAtLeaf);
        (_judge, _floor, _replay, _resumed, _isHalted) = (null, 0, 0, 0, false);
    }

    // Tries the outcomes of one level's steps in order, depth first. The level's slices start at a row of the source.
    private void Descend(int index, Rows source, int at, int from, int to, bool withConstant, SuffixBounds? bounds)
    {
        Frame frame = Open(index, source, at, from, to, withConstant);
        frame.Rests = bounds ?? BoundLevel(frame);
        BranchLevel level = frame.Level;
        int d = from, outcome = Enter(level, d, isFirst: true);
        while (true)
        {
            bool hasOutcome = outcome < _ends[level.FirstStep + d];
            if (hasOutcome)
            {
                Verdict verdict = Visit(frame, d, outcome);
                if (verdict == Verdict.Halted)
                    return;
                if (verdict == Verdict.GoesDeeper)
                {
                    d++;
                    outcome = Enter(level, d, isFirst: false);
                    continue;
                }
            }
            else
            {
                if (d == from)
                    return;
                d--;
                outcome = _choices[level.FirstStep + d];
            }

            // All below this outcome is finished, so the search has left any cursor's path.
            frame.Tally?.Take(level.Steps[d], outcome, -1);
            outcome++;
            (_replay, _resumed) = (0, 0);
        }
    }

    private Frame Open(int index, Rows source, int at, int from, int to, bool withConstant)
    {
        Frame frame = _frames[index] ??= new Frame(_table, index);
        (frame.Source, frame.At, frame.End) = (source, at, to);
        frame.Tally?.Reset();
        frame.StateAt[from] = 0;
        frame.States.Clear(0, frame.Level.SliceRows);
        bool addsConstant = withConstant && frame.Level.HasConstant;
        frame.Values[from] = addsConstant ? Add(frame, to: 0, from: 0, slice: 0, sign: 1, need: long.MinValue) : 0;
        return frame;
    }

    // Takes one outcome of a step. If that completes the level, it searches the levels below too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Verdict Visit(Frame frame, int d, int outcome)
    {
        BranchLevel level = frame.Level;
        _choices[level.FirstStep + d] = outcome;
        frame.Tally?.Take(level.Steps[d], outcome, 1);

        // Once a limit has no room left, the later steps choose nothing. On a centred level, even that adds a slice.
        bool isFull = frame.Tally is { Room: 0 } && !level.IsCentred;
        bool hasLaterSteps = d + 1 < frame.End && !isFull;
        bool isWithinLimits = frame.Tally is null || frame.Tally.IsFeasible;
        bool mayReachNeed = isWithinLimits && MayReachNeed(frame, d, outcome, hasLaterSteps);

        _nodes++;
        bool isOutOfBudget = !_meter.Spend(4) || (_meter.Work >= _workLimit && _replay == 0);
        if (isOutOfBudget)
        {
            (_isHalted, _haltDepth) = (true, level.FirstStep + d + 1);
            return Verdict.Halted;
        }

        if (!mayReachNeed)
            return Verdict.Done;
        if (!hasLaterSteps)
            return Complete(frame, d + 1) ? Verdict.Done : Verdict.Halted;
        bool canSkim = frame.Skimmer is not null && _replay == 0;
        return canSkim && !Skim(frame, d + 1) ? Verdict.Done : Verdict.GoesDeeper;
    }

    // Works out the state after a step, and tests f(state) + f(rest) against the need.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayReachNeed(Frame frame, int d, int outcome, bool hasLaterSteps)
    {
        BranchLevel level = frame.Level;
        long rest = frame.Tally is { } tally && !level.IsCentred ? frame.Rests.Within(d + 1, tally.Room) : frame.Rests.Rest[d + 1];
        long need = Need - rest;
        (int slice, int sign) = level.Effect(level.Steps[d], outcome);
        int before = frame.StateAt[d], after = sign == 0 ? before : before + level.SliceRows;
        long value = sign == 0 ? frame.Values[d] : Add(frame, after, before, slice, sign, need);
        (frame.StateAt[d + 1], frame.Values[d + 1]) = (after, value);
        if (value < need)
            return false;

        // Above the last level, that value only bounds f(state). The nodes on the way to a cursor have passed a probe before.
        bool isPastCursor = level.FirstStep + d + 1 >= _replay;
        bool isWorthProbing = frame.RepaysProbes && hasLaterSteps && isPastCursor;
        return !isWorthProbing || Probe.MayReach(1, frame.States, after, need);
    }

    // Runs through the steps from a depth on, to the first leaf that may reach the need. Returns false if there is none.
    private bool Skim(Frame frame, int depth)
    {
        Debug.Assert(frame.Tally is null, "A skimmer keeps to no limits.");
        Skimmer skimmer = frame.Skimmer!;
        int reached = skimmer.Skim(
            frame.States, frame.StateAt[depth], frame.Values[depth], frame.Source, frame.At, depth, frame.End, frame.Rests.Rest, Need,
            _choices.AsSpan(frame.Level.FirstStep));
        _nodes += skimmer.Nodes;
        _meter.Spend(skimmer.Nodes * _table.Lanes.SkimCost);

        // The search goes on from where the skimmer stops, just as it does from a task's cursor.
        _replay = frame.Level.FirstStep + reached;
        return reached > 0;
    }

    // Notes which outcomes a step may take, and returns the first.
    private int Enter(BranchLevel level, int d, bool isFirst)
    {
        int flat = level.FirstStep + d, outcome = flat < _replay ? _choices[flat] : 0;
        _ends[flat] = flat < _floor || (isFirst && level.IsMirrored) ? outcome + 1 : level.Steps[d].Length;

        // Finding the way back to a cursor earns more budget, so that it stays a small share of the work.
        if (flat < _resumed)
            (_workLimit, _workCounted) = (_workLimit + 16 * (_meter.Work - _workCounted), _meter.Work);
        return outcome;
    }

    // The level's remaining steps, if any, choose nothing. Returns false if the search has halted.
    private bool Complete(Frame frame, int depth)
    {
        BranchLevel level = frame.Level;
        for (int flat = level.FirstStep + depth; flat < level.FirstStep + level.Steps.Length; flat++)
            (_choices[flat], _ends[flat]) = (0, 1);
        if (!frame.IsLast)
        {
            int below = frame.Index + 1;
            Descend(below, frame.States, frame.StateAt[depth], 0, _table.Levels[below].Steps.Length, withConstant: true, bounds: null);
            return !_isHalted;
        }

        long need = _judge?.Invoke(frame.States, frame.StateAt[depth], frame.Values[depth]) ?? frame.Values[depth] + 1;
        Debug.Assert(need >= Need, "What was dropped against the earlier need must stay dropped.");
        Need = need;
        (_isHalted, _haltDepth) = (_haltsAtLeaf || _meter.IsStopped, level.FirstStep + depth);
        return !_isHalted;
    }

    // Adds a slice to a state, and returns an upper bound on f of the sum, which is exact at the last level if it reaches the need.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Add(Frame frame, int to, int from, int slice, int sign, long need)
    {
        (Rows states, BranchLevel level) = (frame.States, frame.Level);
        int row = frame.At + slice * level.SliceRows;
        if (frame.IsLast)
            return evaluator.Step(states, to, states, from, frame.Source, row, sign, need);
        evaluator.Add(states, to, from, frame.Source, row, sign, level.SliceRows);
        return level.IsShort ? 2 * RowTable.Unbounded : evaluator.Bound(frame.Index + 1, states, to, eitherSign: false);
    }

    // An inner level's slices depend on the choices above it, so its bounds are worked out on each arrival.
    private SuffixBounds BoundLevel(Frame frame)
    {
        if (frame.Level.IsShort)
            return frame.OwnBounds;
        int count = frame.Level.Steps.Length;
        evaluator.BoundSteps(frame.Index, frame.Source, frame.At, frame.Singles);
        long[] rest = frame.OwnBounds.Fill(frame.Singles, count, []).Rest;
        int longest = frame.IsLast && count >= FewestStepsToSolve ? Math.Min(LongestInnerSuffix, count / 2) : 0;

        // Each solved suffix lowers the bounds of all that contain it. That ends once the whole level is ruled out.
        for (int d = count - 2; d >= count - longest && frame.Values[0] + rest[0] >= Need; d--)
        {
            long? best = Probe.Maximize(
                frame.Index, frame.Source, frame.At, d, count, withConstant: false, frame.OwnBounds, rest[d + 1], ProbeBudget / 20);
            if (best is null)
                break;
            long saving = Math.Max(0, rest[d] - best.Value);
            for (int above = 0; above <= d; above++)
                rest[above] -= saving;
        }

        return frame.OwnBounds;
    }
}
