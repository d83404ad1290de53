using FbpoGen.Heuristics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Climbs and tabu walks on Branch's table. It takes the levels in turn, and changes one step at a time with the innermost block read
/// off afresh. It may step outside the limits for one move, which is how it swaps two items. It is deterministic.
/// </summary>
/// <param name="evaluator">The thread's arithmetic.</param>
/// <param name="from">Above 0 for a suffix of the outermost level, which leaves out the constant too.</param>
/// <param name="start">The outcome of every step to start from, within the limits.</param>
/// <param name="seed">
/// Chooses the course of the search. Any but 0 leaves the start at once, as one that has been searched from before.
/// </param>
internal sealed class StepSearch(Evaluator evaluator, int from, int[] start, ulong seed)
{
    private readonly BranchLevel[] _levels = evaluator.Table.Levels;
    private readonly WorkMeter _meter = evaluator.Meter;
    private readonly bool _shakesFirst = seed != 0;
    private readonly int[] _choices = [.. start];
    private readonly Rows _state = evaluator.Table.NewRows(2);
    private readonly Rows?[] _matrices = new Rows?[evaluator.Table.Levels.Length];
    private SplitMix _random = new(seed);
    private long _workLimit, _value;

    // The level being changed, and its slices with all other levels fixed.
    private BranchLevel _level = null!;
    private Rows _matrix = null!;
    private Tally? _tally;

    public int[] Best { get; } = [.. start];

    public long BestValue { get; private set; } = -RowTable.Unbounded;

    /// <summary>The row that <see cref="Best"/> leaves for the innermost block.</summary>
    public Rows BestRow { get; } = evaluator.Table.NewRows(1);

    private bool HasTime => !_meter.IsStopped && _meter.Work < _workLimit;

    public void Run(long budget)
    {
        _workLimit = _meter.Work + budget;
        for (int round = 0; round == 0 || HasTime; round++)
        {
            // Every other round leaves from the best selection. The others wander on, and so start afresh in the end.
            if (round % 2 == 1)
                Best.CopyTo(_choices, 0);
            int turns = _levels.Length == 1 ? 1 : 3 * _levels.Length;
            for (int turn = 0; turn < turns && (turn == 0 || HasTime); turn++)
                Improve(turn % _levels.Length, shakes: (round > 0 || _shakesFirst) && turn < _levels.Length);
        }
    }

    private void Improve(int index, bool shakes)
    {
        Load(index);
        int first = index == 0 ? from : 0, count = _level.Steps.Length - first;
        Shake(first, count, moves: shakes ? 1 + Next(count / 2 + 1) : 0);

        // Taking each gain at once is much quicker than taking the best, while gains are plenty.
        Climb.InTurns(count, mostRounds: int.MaxValue, k => TryGain(first + k), () => HasTime);
        new TabuWalk(count).Run(_levels.Length == 1 ? 4 * count : count, walk => TakeBestMove(walk, first), ref _random);
        if (!IsFeasible())
            Best.CopyTo(_choices, 0);
    }

    // Makes so many random moves that end within the limits, and goes on until it is back within them.
    private void Shake(int first, int count, int moves)
    {
        for (int tries = 8 * count; tries > 0 && HasTime && (moves > 0 || !IsFeasible()); tries--)
        {
            int d = first + Next(count), outcome = Next(_level.Steps[d].Length);
            if (Allows(d, outcome, mayLeave: true))
                moves -= Move(d, outcome) ? 1 : 0;
        }
    }

    private bool TryGain(int d)
    {
        long before = _value;
        for (int outcome = 0; outcome < _level.Steps[d].Length; outcome++)
        {
            if (Allows(d, outcome, mayLeave: false) && Try(d, outcome, _value + 1) > _value)
                Move(d, outcome);
        }

        return _value > before;
    }

    // The walk numbers the steps from the first that may change.
    private int? TakeBestMove(TabuWalk walk, int first)
    {
        if (!HasTime)
            return null;

        // A tabu step may still change if that beats all so far, but not where the move might leave the limits.
        long record = _tally is { IsFeasible: true } ? RowTable.Unbounded : BestValue;
        (int bestStep, int bestOutcome, long best) = (-1, 0, -RowTable.Unbounded);
        int[][] steps = _level.Steps;
        for (int d = first; d < steps.Length && _meter.Spend(steps[d].Length); d++)
        {
            for (int outcome = 0; outcome < steps[d].Length; outcome++)
            {
                if (!Allows(d, outcome, mayLeave: true))
                    continue;
                long need = 1 + (walk.IsTabu(d - first) ? Math.Max(best, record) : best);
                long value = Try(d, outcome, need);
                if (value >= need)
                    (bestStep, bestOutcome, best) = (d, outcome, value);
            }
        }

        if (bestStep < 0)
            return null;
        Move(bestStep, bestOutcome);
        return bestStep - first;
    }

    private bool IsFeasible() => _tally is null || _tally.IsFeasible;

    private bool Allows(int d, int outcome, bool mayLeave)
    {
        int current = _choices[_level.FirstStep + d];
        if (outcome == current || _tally is null || (mayLeave && _tally.IsFeasible))
            return outcome != current;
        Recount(d, current, outcome);
        bool allows = _tally.IsFeasible;
        Recount(d, outcome, current);
        return allows;
    }

    private void Recount(int d, int before, int after)
    {
        _tally?.Take(_level.Steps[d], before, -1);
        _tally?.Take(_level.Steps[d], after, 1);
    }

    // Leaves the changed state in row 1.
    private long Try(int d, int outcome, long need)
    {
        (int oldSlice, int oldSign) = _level.Effect(_level.Steps[d], _choices[_level.FirstStep + d]);
        (int slice, int sign) = _level.Effect(_level.Steps[d], outcome);
        long value = oldSign == 0
            ? 0
            : evaluator.Step(_state, 1, _state, 0, _matrix, oldSlice, -oldSign, sign == 0 ? need : long.MaxValue);
        return sign == 0 ? value : evaluator.Step(_state, 1, _state, oldSign == 0 ? 0 : 1, _matrix, slice, sign, need);
    }

    // Returns whether the selection is then within the limits.
    private bool Move(int d, int outcome)
    {
        Try(d, outcome, long.MaxValue);
        Recount(d, _choices[_level.FirstStep + d], outcome);
        _choices[_level.FirstStep + d] = outcome;
        return Settle(1);
    }

    private bool Settle(int row)
    {
        Rows zero = evaluator.Table.Zero;
        _value = evaluator.Step(_state, 0, _state, row, zero, 0, 1);
        if (_value > BestValue && IsFeasible() && !_meter.IsStopped)
        {
            BestValue = _value;
            _choices.CopyTo(Best, 0);
            evaluator.Step(BestRow, 0, _state, 0, zero, 0, 1, long.MaxValue);
        }

        return IsFeasible();
    }

    private void Load(int index)
    {
        (_level, _matrix) = (_levels[index], evaluator.Table.Rows);
        if (_levels.Length > 1)
        {
            _matrix = _matrices[index] ??= evaluator.Table.NewRows(_level.Slices);
            _matrix.Clear(0, _level.Slices);
            Contract(index, 0, 0, 1, 0);
        }

        _tally = _level.Limits is null ? null : new Tally(_level.Limits);
        _state.Clear(0, 1);
        foreach ((int slice, int sign) in Effects(index))
            evaluator.Add(_state, 0, 0, _matrix, slice, sign, 1);
        for (int d = index == 0 ? from : 0; d < _level.Steps.Length; d++)
            _tally?.Take(_level.Steps[d], _choices[_level.FirstStep + d], 1);
        Settle(0);
    }

    private void Contract(int kept, int index, int at, int sign, int target)
    {
        if (index == _levels.Length)
        {
            evaluator.Add(_matrix, target, target, evaluator.Table.Rows, at, sign, 1);
        }
        else if (index == kept)
        {
            for (int slice = 0; slice < _level.Slices; slice++)
                Contract(kept, index + 1, at + slice * _level.SliceRows, sign, slice);
        }
        else if (_meter.Spend(30))
        {
            foreach ((int slice, int factor) in Effects(index))
                Contract(kept, index + 1, at + slice * _levels[index].SliceRows, sign * factor, target);
        }
    }

    private IEnumerable<(int Slice, int Sign)> Effects(int index)
    {
        BranchLevel level = _levels[index];
        int first = index == 0 ? from : 0;
        if (level.HasConstant && first == 0)
            yield return (0, 1);
        for (int d = first; d < level.Steps.Length; d++)
        {
            if (level.Effect(level.Steps[d], _choices[level.FirstStep + d]) is { Sign: not 0 } effect)
                yield return effect;
        }
    }

    private int Next(int count)
    {
        _meter.Spend(5);
        return _random.NextBelow(count);
    }
}
