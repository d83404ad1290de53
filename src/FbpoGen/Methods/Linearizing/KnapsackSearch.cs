using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// Solves a knapsack by dynamic programming, in integers. It starts from the choice that the prices favour, and lets the items flip in
/// the order of what that loses. Choices with equal sums in all rows are one state, which is what branching cannot see.
/// </summary>
internal sealed class KnapsackSearch
{
    // Past any of these it gives up.
    private const int MostStates = 1 << 17, MostFlips = 1 << 21, MostSteps = 1 << 25;

    // The sum of a few numbers of this many bits fits in an Int128.
    private const int LossBits = 120;

    private const int NoFlip = -1;

    private readonly Knapsack _knapsack;
    private readonly KnapsackPrices _prices;
    private readonly Digit[] _digits;
    private readonly List<(int Item, int Before)> _flips = [];
    private readonly bool _hasOnlyACap;
    private List<State> _states = [], _merged = [];

    // A choice is worth finding only if it loses no more than this from the bound.
    private Int128 _room;
    private int? _best;

    private KnapsackSearch(Knapsack knapsack, KnapsackPrices prices, Int128 room)
    {
        (_knapsack, _prices, _room, _digits) = (knapsack, prices, room, new Digit[knapsack.Rows.Count]);
        long place = 1;
        for (int r = 0; r < _digits.Length; place *= _digits[r++].Radix)
        {
            KnapsackRow row = knapsack.Rows[r];
            long Of(BigInteger sum) => (long)(sum - row.Reach.Lowest);
            _digits[r] = new Digit(
                place, Of(row.Reach.Highest) + 1, Of(row.Least), Of(row.Most), Of(prices.Ends[r]), (Int128)prices.Prices[r]);
        }

        _hasOnlyACap = _digits is [{ Least: 0 }];
    }

    /// <summary>Looks for the best choice that is worth at least the target.</summary>
    public static KnapsackOutcome Solve(Knapsack knapsack, BigInteger target, StopSignal stop)
    {
        if (knapsack.IsInfeasible)
            return new KnapsackOutcome(IsSolved: true, Best: null, Steps: 0);
        var prices = new KnapsackPrices(knapsack, stop);
        BigInteger room = prices.Bound - (target << prices.Shift);
        return room.Sign < 0 || !FitsInWords(knapsack, prices, room)
            ? new KnapsackOutcome(IsSolved: room.Sign < 0, Best: null, Steps: 0)
            : new KnapsackSearch(knapsack, prices, (Int128)room).Run(stop);
    }

    private static bool FitsInWords(Knapsack knapsack, KnapsackPrices prices, BigInteger room)
    {
        BigInteger[] radices = [.. knapsack.Rows.Select(row => row.Reach.Highest - row.Reach.Lowest + 1)];
        IEnumerable<BigInteger> losses = [room, .. prices.Prices.Zip(radices, BigInteger.Multiply)];
        return radices.Aggregate(BigInteger.One, BigInteger.Multiply).GetBitLength() <= IntegerVector.SmallBits
            && losses.All(loss => IntegerVector.BitLengthOf(loss) <= LossBits);
    }

    private KnapsackOutcome Run(StopSignal stop)
    {
        IntegerVector gains = _prices.Gains;
        bool[] isChosen = Array.ConvertAll(Indices.Below(gains.Length), item => gains.SignAt(item) > 0);
        long noneChosen = _digits.Zip(_knapsack.Rows, (digit, row) => digit.Place * (long)-row.Reach.Lowest).Sum();
        _states.Add(new State(noneChosen + Indices.Below(gains.Length).Where(item => isChosen[item]).Sum(KeyOf), Loss: 0, NoFlip));
        Consider(_states[0]);

        (long steps, bool isSolved) = (0, true);
        foreach (int item in Indices.Below(gains.Length).OrderBy(item => BigInteger.Abs(gains[item])))
        {
            BigInteger loss = BigInteger.Abs(gains[item]);
            if (loss > _room || _states.Count == 0)
                break;
            steps += _states.Count;
            isSolved = _states.Count <= MostStates && _flips.Count <= MostFlips && steps <= MostSteps && !stop.IsSet;
            if (!isSolved)
                break;
            Flip(item, isChosen[item] ? -KeyOf(item) : KeyOf(item), (Int128)loss);
        }

        for (int flip = _best ?? NoFlip; flip != NoFlip; flip = _flips[flip].Before)
            isChosen[_flips[flip].Item] ^= true;
        return new KnapsackOutcome(isSolved, _best is null ? null : isChosen, steps);
    }

    private long KeyOf(int item) => _digits.Zip(_knapsack.Rows, (digit, row) => digit.Place * row.Weights.Small[item]).Sum();

    // Merges the states with their flipped copies, in the order of their keys. A state has been considered when it was made, so it is
    // kept only if it can afford another flip, and no later one loses less than this.
    private void Flip(int item, long shift, Int128 loss)
    {
        ReadOnlySpan<State> states = CollectionsMarshal.AsSpan(_states);
        _merged.Clear();
        for (int same = 0, moved = 0; same < states.Length || moved < states.Length;)
        {
            State flipped = moved < states.Length
                ? new State(states[moved].Key + shift, states[moved].Loss + loss, states[moved].LastFlip)
                : new State(long.MaxValue, Loss: 0, NoFlip);
            bool isFlipped = same == states.Length || flipped.Precedes(states[same]);
            State next = isFlipped ? flipped : states[same];
            (same, moved) = isFlipped ? (same, moved + 1) : (same + 1, moved);
            if (next.Loss > _room || (_merged is [.., var last] && Dominates(last, next)))
                continue;
            if (isFlipped)
            {
                _flips.Add((item, next.LastFlip));
                Consider(next = next with { LastFlip = _flips.Count - 1 });
            }

            if (next.Loss + loss <= _room)
                _merged.Add(next);
        }

        (_states, _merged) = (_merged, _states);
    }

    // Whether any further flips do at least as well for an earlier state. A profit is the price times the key less the loss, plus a
    // constant. Under a mere cap, a lighter state with as much profit is as good.
    private bool Dominates(in State earlier, in State later)
    {
        Debug.Assert(!later.Precedes(earlier));
        return earlier.Key == later.Key || (_hasOnlyACap && _digits[0].Price * (later.Key - earlier.Key) <= later.Loss - earlier.Loss);
    }

    private void Consider(in State state)
    {
        Int128 loss = state.Loss;
        foreach (Digit digit in _digits)
        {
            long sum = state.Key / digit.Place % digit.Radix;
            if (sum < digit.Least || sum > digit.Most)
                return;
            loss += digit.Price * (digit.End - sum);
        }

        // Values are whole, so a better one is better by at least 1.
        if (loss <= _room)
            (_best, _room) = (state.LastFlip, loss - (Int128.One << _prices.Shift));
    }

    // A key has a digit for each row: its sum, counted from the lowest that it can be.
    private readonly record struct Digit(long Place, long Radix, long Least, long Most, long End, Int128 Price);

    private readonly record struct State(long Key, Int128 Loss, int LastFlip)
    {
        public bool Precedes(in State other) => Key < other.Key || (Key == other.Key && Loss < other.Loss);
    }
}

/// <param name="IsSolved">Whether nothing is better than the best, or else nothing reaches the target.</param>
/// <param name="Best">Which items the best choice that was found has, or null.</param>
/// <param name="Steps">How many states were flipped.</param>
internal sealed record KnapsackOutcome(bool IsSolved, bool[]? Best, long Steps);
