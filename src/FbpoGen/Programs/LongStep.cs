using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Programs;

/// <summary>
/// The ratio test of the dual simplex method, with bound flips. As a price on some excess rises, one variable after another would
/// rather be at its other end, which takes away some of the excess. This finds the one with which none is left. So a knapsack is
/// solved in one step, in linear expected time.
/// </summary>
internal sealed class LongStep
{
    // Each offer's key is its price negated, since the partition puts the largest first.
    private double[] _keys = [], _reliefs = [];
    private int[] _variables = [], _order = [];
    private int _count;
    private double _excess, _least, _cap;

    /// <summary>How many offers are before the one that was chosen. Those go to their other end.</summary>
    public int Passed { get; private set; }

    /// <summary>The price at which the chosen one is indifferent.</summary>
    public double Price => -_keys[Passed];

    public int Offers => _count;

    /// <summary>The variable at a place in the order. The chosen one is at <see cref="Passed"/>.</summary>
    public int this[int place] => _variables[_order[place]];

    /// <param name="excess">What is to be taken away.</param>
    /// <param name="least">Less relief than this is taken for rounding.</param>
    /// <param name="variables">The most offers that there can be.</param>
    public void Begin(double excess, double least, int variables)
    {
        if (variables > _keys.Length)
            (_keys, _reliefs, _variables, _order) =
                (new double[variables], new double[variables], new int[variables], new int[variables]);
        (_excess, _least, _cap, _count) = (excess, least, double.MaxValue, 0);
    }

    /// <param name="variable">Names the variable.</param>
    /// <param name="gain">What it adds to the objective, for each unit.</param>
    /// <param name="slope">What it adds to the excess.</param>
    /// <param name="room">How far above its other end it is.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int variable, double gain, double slope, double room)
    {
        double relief = slope * room, loss = gain * room;
        if (!(relief > _least) || loss > _cap * relief)
            return;
        double price = loss > 0 ? loss / relief : 0;
        (_keys[_count], _reliefs[_count], _variables[_count], _order[_count]) = (-price, relief, variable, _count);
        _count++;

        // One that is enough by itself outbids all that are dearer.
        _cap = relief >= _excess ? price : _cap;
    }

    /// <summary>Offers each column. The last come first, since a program's widest ones are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfferColumns(ReadOnlySpan<double> gains, ReadOnlySpan<double> slopes, ReadOnlySpan<double> rooms)
    {
        int end = rooms.Length;
        for (; end >= Vector<double>.Count; end -= Vector<double>.Count)
        {
            int first = end - Vector<double>.Count;
            Vector<double> room = new(rooms[first..]), relief = new Vector<double>(slopes[first..]) * room;
            Vector<long> isOffer = Vector.GreaterThan(relief, new Vector<double>(_least))
                & Vector.LessThanOrEqual(new Vector<double>(gains[first..]) * room, relief * _cap);
            for (int j = end - 1; j >= first && isOffer != Vector<long>.Zero; j--)
                Offer(j, gains[j], slopes[j], rooms[j]);
        }

        for (int j = end - 1; j >= 0; j--)
            Offer(j, gains[j], slopes[j], rooms[j]);
    }

    /// <summary>False when all the offers together are not enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryChoose()
    {
        (int start, int end, double left) = (0, _count, _excess);
        for (int round = 0; start < end; round++)
        {
            double pivot = _keys[start + SplitMix.Sample(round, end - start)];
            int cheaper = start + Largest.Partition(_keys.AsSpan(start..end), _order.AsSpan(start..end), pivot, orEqual: false);
            double relief = ReliefOf(start, cheaper);
            if (relief >= left)
            {
                end = cheaper;
                continue;
            }

            left -= relief;
            start = cheaper + Largest.Partition(_keys.AsSpan(cheaper..end), _order.AsSpan(cheaper..end), pivot, orEqual: true);
            MoveLargestToFront(cheaper, start);
            for (Passed = cheaper; Passed < start; Passed++)
            {
                left -= _reliefs[_order[Passed]];
                if (left <= _least)
                    return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReliefOf(int start, int end)
    {
        double sum = 0;
        foreach (int offer in _order.AsSpan(start..end))
            sum += _reliefs[offer];
        return sum;
    }

    // Among equal prices, the largest pivot is the safest.
    private void MoveLargestToFront(int start, int end)
    {
        for (int place = start + 1; place < end; place++)
        {
            if (_reliefs[_order[place]] > _reliefs[_order[start]])
                (_order[start], _order[place]) = (_order[place], _order[start]);
        }
    }
}
