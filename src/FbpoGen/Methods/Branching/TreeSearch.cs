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
    private readonly Meter _meter = evaluator.Meter;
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
        return !_isHalted ? [] : _replay > 0 ? [region] : new Region(_floor, _choices[.._haltDepth]).Split(_ends);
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

    private void Descend(int index, Rows source, int at, int from, int to, bool withConstant, SuffixBounds? bounds)
    {
        BranchLevel level = _table.Levels[index];
        Frame frame = _frames[index] ??= new Frame(_table, level);
        (Rows states, int[] stateAt, long[] values, Tally? tally) = (frame.States, frame.StateAt, frame.Values, frame.Tally);
        bool isLast = index == _frames.Length - 1;
        tally?.Reset();
        states.Clear(stateAt[from] = 0, level.SliceRows);
        values[from] = withConstant && level.HasConstant ? Add(index, states, 0, 0, source, at, 1, long.MinValue) : 0;
        bounds ??= BoundLevel(index, frame, source, at);

        (int[][] steps, long[] rests, int[] choices) = (level.Steps, bounds.Rest, _choices);
        for (int d = from, outcome = Enter(level, d, isFirst: true); ;)
        {
            int flat = level.FirstStep + d;
            if (outcome < _ends[flat])
            {
                choices[flat] = outcome;
                tally?.Take(steps[d], outcome, 1);
                bool isFull = tally is { Room: 0 } && !level.IsCentred, passes = false;
                if (tally is null || tally.IsFeasible)
                {
                    long need = Need - (tally is null || level.IsCentred ? rests[d + 1] : bounds.Within(d + 1, tally.Room));
                    (int slice, int sign) = level.Effect(steps[d], outcome);
                    int state = stateAt[d + 1] = stateAt[d] + (sign == 0 ? 0 : level.SliceRows);
                    long value = values[d + 1] = sign == 0 ? values[d]
                        : isLast ? evaluator.Step(states, state, states, stateAt[d], source, at + slice, sign, need)
                        : Add(index, states, state, stateAt[d], source, at + slice * level.SliceRows, sign, need);
                    passes = value >= need;

                    // Only the outermost level has suffix bounds that are tight enough to repay a search for f(state).
                    if (passes && !isLast && index == 0 && !level.IsShort && d + 1 < to && !isFull && flat + 1 >= _replay)
                        passes = Probe.MayReach(1, states, state, need);
                }

                _nodes++;
                if (!_meter.Spend(4) || (_meter.Work >= _workLimit && _replay == 0))
                {
                    (_isHalted, _haltDepth) = (true, flat + 1);
                    return;
                }

                if (passes && d + 1 < to && _replay == 0 && frame.Skimmer is { } skimmer)
                {
                    // The search goes on from where the skimmer stops, just as it does from a task's cursor.
                    int depth = skimmer.Skim(
                        states, stateAt[d + 1], values[d + 1], source, at, d + 1, to, rests, Need, choices.AsSpan(level.FirstStep));
                    (passes, _replay) = (depth > 0, level.FirstStep + depth);
                    _nodes += skimmer.Nodes;
                    _meter.Spend(skimmer.Nodes * _table.Lanes.SkimCost);
                }

                if (passes && d + 1 < to && !isFull)
                {
                    outcome = Enter(level, ++d, isFirst: false);
                    continue;
                }

                if (passes && !Complete(index, frame, d + 1))
                    return;
            }
            else if (d == from)
            {
                return;
            }
            else
            {
                outcome = choices[level.FirstStep + --d];
            }

            tally?.Take(steps[d], outcome, -1);
            (outcome, _replay, _resumed) = (outcome + 1, 0, 0);
        }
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
    private bool Complete(int index, Frame frame, int depth)
    {
        BranchLevel level = _table.Levels[index];
        for (int flat = level.FirstStep + depth; flat < level.FirstStep + level.Steps.Length; flat++)
            (_choices[flat], _ends[flat]) = (0, 1);
        if (index + 1 < _frames.Length)
        {
            Descend(index + 1, frame.States, frame.StateAt[depth], 0, _table.Levels[index + 1].Steps.Length, withConstant: true,
                bounds: null);
            return !_isHalted;
        }

        Need = _judge?.Invoke(frame.States, frame.StateAt[depth], frame.Values[depth]) ?? frame.Values[depth] + 1;
        (_isHalted, _haltDepth) = (_haltsAtLeaf || _meter.IsStopped, level.FirstStep + depth);
        return !_isHalted;
    }

    // Adds a slice to a state, and returns an upper bound on f of the sum, which is exact at the last level if it reaches the need.
    private long Add(int index, Rows states, int to, int from, Rows source, int at, int sign, long need)
    {
        BranchLevel level = _table.Levels[index];
        if (index == _frames.Length - 1)
            return evaluator.Step(states, to, states, from, source, at, sign, need);
        evaluator.Add(states, to, from, source, at, sign, level.SliceRows);
        return level.IsShort ? 2 * RowTable.Unbounded : evaluator.Bound(index + 1, states, to, eitherSign: false);
    }

    // An inner level's slices depend on the choices above it, so its bounds are worked out on each arrival.
    private SuffixBounds BoundLevel(int index, Frame frame, Rows source, int at)
    {
        BranchLevel level = _table.Levels[index];
        if (level.IsShort)
            return frame.Bounds;
        int count = level.Steps.Length;
        evaluator.BoundSteps(index, source, at, frame.Singles);
        long[] rest = frame.Bounds.Fill(frame.Singles, count, []).Rest;
        int longest = index == _frames.Length - 1 && count >= FewestStepsToSolve ? Math.Min(LongestInnerSuffix, count / 2) : 0;
        for (int d = count - 2; d >= count - longest && frame.Values[0] + rest[0] >= Need; d--)
        {
            if (Probe.Maximize(
                index, source, at, d, count, withConstant: false, frame.Bounds, rest[d + 1], ProbeBudget / 20) is not { } best)
                break;
            long saving = Math.Max(0, rest[d] - best);
            for (int above = 0; above <= d; above++)
                rest[above] -= saving;
        }

        return frame.Bounds;
    }

    /// <summary>One level's working memory. A step that adds nothing shares the state before it.</summary>
    private sealed class Frame(RowTable table, BranchLevel level)
    {
        public Rows States { get; } = table.NewRows(level.SliceRows
            * (1 + Math.Min(level.Steps.Length,
                level is { IsCentred: false, Limits: { } limits } ? limits.Total.Most : int.MaxValue)));

        public int[] StateAt { get; } = new int[level.Steps.Length + 1];

        public long[] Values { get; } = new long[level.Steps.Length + 1];

        public long[] Singles { get; } = new long[level.Steps.Length];

        public Tally? Tally { get; } = level.Limits is null ? null : new Tally(level.Limits);

        public Skimmer? Skimmer { get; } =
            ReferenceEquals(level, table.Levels[^1]) && level is { Limits: null, IsShort: false, Slices: <= 4096 }
                && table.Lanes.CanSkim
                ? table.Kernel.CreateSkimmer(level)
                : null;

        public SuffixBounds Bounds { get; } = SuffixBounds.None(level.Steps.Length);
    }
}
