using FbpoGen.Modeling.Tables;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics.Components;

/// <summary>
/// Builds a factorization up, one rank at a time. Each rank adds a greedy component to the best of the rank before, and then spends a
/// fixed work on moves. A move finds a few components again with the others fixed, and lets the modes respond to each other. So the
/// search for one rank begins with the whole search for the rank below, and never ends worse.
/// </summary>
internal sealed class ComponentSearch : IHeuristic
{
    // A greedy component is the best from so many starts, which take up to a quarter of the rank's work.
    private const int LeastStarts = 4, MostStarts = 400;

    // After this many moves for each component that gain nothing, all of them are replaced.
    private const int Patience = 6;

    private readonly ComponentModel _model;
    private readonly ComponentState _state;
    private readonly ComponentMoves _moves;
    private readonly Snapshot _best, _accepted;
    private Candidate? _returned;
    private double _returnedCost;
    private int _rank, _stalled;

    // The work that it has been given in all, and the work at which the next component is due.
    private long _granted, _rankEnd, _workPerRank;

    public ComponentSearch(ComponentModel model)
    {
        (_model, _state, _workPerRank) = (model, new ComponentState(model), WorkPerRank(model));
        (_moves, _best, _accepted) = (new ComponentMoves(_state, model), new(model.Table.Shape), new(model.Table.Shape));
    }

    /// <summary>The work of building up to the model's rank.</summary>
    public static long BuildUpWork(ComponentModel model) => model.Rank * WorkPerRank(model);

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        if (best.Value > (_returned?.Value ?? 0))
            Adopt(best);
        for (_granted += work; _state.Work < _granted && !stop.IsSet;)
        {
            if (_rank < _model.Rank && _state.Work >= _rankEnd)
                AddComponent(stop);
            else
                Move(stop);
        }

        // A call with no work is the last one.
        while (work == 0 && _rank < _model.Rank && !stop.IsSet)
            AddComponent(stop);
        if (_best.Cost < _returnedCost)
        {
            ulong[][] components = _best.Members.ToComponents(_model.Rank);
            best = best.OrBetter(new Candidate(_model.GainOf(components), components));
        }

        (_returned, _returnedCost) = (best, Math.Min(_returnedCost, _best.Cost));
        return best;
    }

    // Only a time limit leaves less than half of what the ranks to come would take.
    public void Expect(long work)
    {
        if (2 * work >= (_model.Rank - _rank) * _workPerRank)
            return;
        _workPerRank = work / (_model.Rank - _rank + 1);
        _rankEnd = Math.Min(_rankEnd, _state.Work + _workPerRank);
    }

    // Small tables get some hundreds of moves, and the largest a few.
    private static long WorkPerRank(ComponentModel model)
    {
        long cells = model.Table.Entries.Count;
        return Math.Max(Math.Min(15_000 * (cells + 50), 120_000_000), 60 * cells);
    }

    private void Adopt(Candidate given)
    {
        Memberships.Of(given.Selections, _model.Table.Shape).CopyTo(_state.Members);
        (_rank, _returnedCost) = (_model.Rank, _state.Cost());
        _best.Take(_state.Members, _returnedCost);
        GoOnFromBest();
    }

    private void AddComponent(StopSignal stop)
    {
        GoOnFromBest();
        _rank++;
        double least = 0;
        long greedyEnd = _state.Work + _workPerRank / 4;
        for (int start = 0; (start < LeastStarts || _state.Work < greedyEnd) && start < MostStarts && !stop.IsSet; start++)
        {
            _accepted.Members.CopyTo(_state.Members);
            _moves.Grow(_rank - 1, stop);
            if (!(_state.FreeCost < least))
                continue;
            least = _state.FreeCost;
            KeepIfBest();
        }

        GoOnFromBest();
        Settle(stop);
        if (_moves.TryTakeFibres(_rank, stop))
            Settle(stop);
        GoOnFromBest();
        _rankEnd += _workPerRank;
    }

    // A loss of about one cell is often accepted, which lets the search drift.
    private void Move(StopSignal stop)
    {
        bool isRestart = _stalled > Patience * _rank;
        _moves.Replace(isRestart ? (1 << _rank) - 1 : _moves.ChooseFew(_rank), stop);
        double cost = Settle(stop);
        _stalled = isRestart || cost < _accepted.Cost ? 0 : _stalled + 1;
        double allowedLoss = -_state.TypicalCost * Math.Log(_moves.NextShare());
        if (isRestart || cost <= _accepted.Cost + allowedLoss)
            _accepted.Take(_state.Members, cost);
        else
            _accepted.Members.CopyTo(_state.Members);
    }

    private double Settle(StopSignal stop)
    {
        _moves.Settle(_rank, stop);
        return KeepIfBest();
    }

    // Returns the state's cost.
    private double KeepIfBest()
    {
        double cost = _state.Cost();
        if (cost < _best.Cost)
            _best.Take(_state.Members, cost);
        return cost;
    }

    private void GoOnFromBest()
    {
        _best.Members.CopyTo(_state.Members);
        _accepted.Take(_best.Members, _best.Cost);
    }

    private sealed class Snapshot(int[] shape)
    {
        public Memberships Members { get; } = new(shape);

        public double Cost { get; private set; }

        public void Take(Memberships members, double cost)
        {
            members.CopyTo(Members);
            Cost = cost;
        }
    }
}
