using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Heuristics.Components;

/// <summary>
/// A factorization that is being improved. Its cost is what it adds to the error of no components, in floating point.
/// </summary>
internal sealed class ComponentState
{
    private readonly int[] _shape;
    private readonly bool _isBoolean;

    // What each cell's first cover adds to the error. It is NaN for a missing entry.
    private readonly double[] _costs;
    private readonly double _one;
    private readonly PatternCosts _patterns;

    // The cells of the first slice that some of the free components reach.
    private Reached[] _reached = [];

    public ComponentState(ComponentModel model)
    {
        DenseTable table = model.Table;
        (_shape, _isBoolean, _costs) = (table.Shape, model.IsBoolean, FloatTable.Of(table).Entries);

        // The entries are within ±1 on this scale. So past 4, the size of a 1 changes no sign.
        _one = Math.Min(4, Exact.ToDouble(table.Entries.Denominator, 1, -table.Numerators.BitLength));
        for (int cell = 0; cell < _costs.Length; cell++)
            _costs[cell] = _one - 2 * _costs[cell];
        TypicalCost = Doubles.SumOfMagnitudes(_costs) / _costs.Length;
        foreach (int cell in table.MissingPlaces)
            _costs[cell] = double.NaN;
        (Members, _patterns) = (new Memberships(_shape), new PatternCosts(_isBoolean, _one));
    }

    public Memberships Members { get; }

    /// <summary>The mean magnitude of a cell's cost.</summary>
    public double TypicalCost { get; }

    public long Work { get; private set; }

    /// <summary>What the free components of the last response add to the cost of the others.</summary>
    public double FreeCost { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost()
    {
        int[] masks = Members.OfCells(without: 0);
        double sum = 0;
        for (int index = 0; index < _shape[0]; index++)
        {
            int pattern = Members[0][index];
            ReadOnlySpan<double> slice = _costs.AsSpan(index * masks.Length, masks.Length);
            for (int cell = 0; cell < masks.Length && pattern != 0; cell++)
            {
                int covers = Math.Min(BitOperations.PopCount((uint)(pattern & masks[cell])), _isBoolean ? 1 : int.MaxValue);
                sum += double.IsNaN(slice[cell]) ? 0 : covers * (slice[cell] + (covers - 1) * _one);
            }
        }

        Work += 2L * _costs.Length;
        return sum;
    }

    /// <summary>Whether covering a cell once more would lower the error.</summary>
    /// <param name="index">The cell's index in each mode.</param>
    public bool WantsCover(int[] index)
    {
        (int cell, int covers) = (0, ~0);
        for (int mode = 0; mode < index.Length; mode++)
            (cell, covers) = (cell * _shape[mode] + index[mode], covers & Members[mode][index[mode]]);
        Work += 20;
        return (covers == 0 || !_isBoolean) && _costs[cell] + 2 * _one * BitOperations.PopCount((uint)covers) < 0;
    }

    /// <summary>The fibres along a mode that gain most by a cover of their own, each as its first cell.</summary>
    public int[] BestFibres(int mode, int count)
    {
        var view = new Unfolding(_shape, mode);
        int[] firsts = view.Positions([0]);
        double CostOf(int first)
        {
            double sum = 0;
            for (int index = 0; index < view.Size; index++)
                sum += _costs[first + index * view.After] is < 0 and double cost ? cost : 0;
            return sum;
        }

        return [.. firsts.OrderBy(CostOf).Take(count)];
    }

    /// <summary>
    /// Gives each index of a mode its best pattern of some components, with all else fixed. Returns whether any index has changed.
    /// </summary>
    /// <param name="mode">The mode.</param>
    /// <param name="free">Up to <see cref="PatternCosts.MostComponents"/> components, one bit each.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Respond(int mode, int free)
    {
        var view = new Unfolding(_shape, mode);
        ReadOnlySpan<Reached> reached = Reach(mode, view, free);
        (int[] patterns, int components, bool hasChanged) = (Members[mode], BitOperations.PopCount((uint)free), false);
        FreeCost = 0;
        for (int index = 0; index < patterns.Length; index++)
        {
            ReadOnlySpan<double> slice = _costs.AsSpan(index * view.After);
            int pattern = patterns[index];
            _patterns.Reset(components);
            foreach (Reached cell in reached)
            {
                if (slice[cell.Offset] is not double.NaN and double cost)
                    _patterns.Add(cell.Group, cost, pattern & cell.Others);
            }

            ReadOnlySpan<double> costs = _patterns.All();
            int current = Pack(pattern, free), best = Cheapest(costs, current);
            FreeCost += costs[best];
            if (best != current)
                (patterns[index], hasChanged) = (pattern & ~free | Unpack(best, free), true);
        }

        Work += 200 + patterns.Length * (20 + 3L * reached.Length + ((components + 2L) << components));
        return hasChanged;
    }

    // The bits of a pattern that are among the free ones, side by side.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pack(int pattern, int free)
    {
        int packed = 0;
        for (int bit = 1; free != 0; bit *= 2, free &= free - 1)
            packed |= (pattern & free & -free) != 0 ? bit : 0;
        return packed;
    }

    private static int Unpack(int packed, int free)
    {
        int pattern = 0;
        for (; packed != 0; packed >>= 1, free &= free - 1)
            pattern |= (packed & 1) != 0 ? free & -free : 0;
        return pattern;
    }

    // A tie, or a gain that may be only rounding, leaves the pattern as it is.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cheapest(ReadOnlySpan<double> costs, int current)
    {
        (int best, double least) = (current, costs[current] - 1e-9 * TypicalCost);
        for (int pattern = 0; pattern < costs.Length; pattern++)
        {
            if (costs[pattern] < least)
                (best, least) = (pattern, costs[pattern]);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Reached> Reach(int mode, Unfolding view, int free)
    {
        int[] masks = Members.OfCells(without: mode);
        _reached = _reached.Length < masks.Length ? new Reached[masks.Length] : _reached;
        int count = 0;
        for (int before = 0, cell = 0; before < view.Before; before++)
        {
            for (int after = 0; after < view.After; after++, cell++)
            {
                int offset = before * view.Size * view.After + after;
                if ((masks[cell] & free) != 0)
                    _reached[count++] = new Reached(offset, Pack(masks[cell], free), masks[cell] & ~free);
            }
        }

        Work += 6L * masks.Length;
        return _reached.AsSpan(0, count);
    }

    /// <param name="Offset">The cell's place in the table.</param>
    /// <param name="Group">The free components that reach it, packed.</param>
    /// <param name="Others">The other components that reach it.</param>
    private readonly record struct Reached(int Offset, int Group, int Others);
}
