using System.Numerics;
using System.Runtime.CompilerServices;

namespace FbpoGen.Heuristics.Components;

/// <summary>
/// What one index adds to the error under each pattern of a few components. Its slice's cells are first added up by group: the set of
/// those components that would cover the cell if the index belonged to all.
/// </summary>
/// <param name="isBoolean">Whether a second cover costs nothing.</param>
/// <param name="one">What an entry of 1 is on the scale of the costs.</param>
internal sealed class PatternCosts(bool isBoolean, double one)
{
    public const int MostComponents = 6;

    // For each group, the cost of covering all its cells once, and their number.
    private readonly double[] _sums = new double[1 << MostComponents], _counts = new double[1 << MostComponents];
    private readonly double[] _costs = new double[1 << MostComponents];
    private int _patterns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int components)
    {
        _patterns = 1 << components;
        Array.Clear(_sums, 0, _patterns);
        if (!isBoolean)
            Array.Clear(_counts, 0, _patterns);
    }

    /// <param name="group">The cell's group.</param>
    /// <param name="cost">What its first cover adds to the error.</param>
    /// <param name="others">The other components that cover it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int group, double cost, int others)
    {
        if (isBoolean)
        {
            _sums[group] += others == 0 ? cost : 0;
            return;
        }

        // Each cover costs 2 more than the one before.
        _sums[group] += cost + 2 * one * BitOperations.PopCount((uint)others);
        _counts[group]++;
    }

    /// <summary>The cost of every pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> All()
    {
        Span<double> sums = _sums.AsSpan(0, _patterns), costs = _costs.AsSpan(0, _patterns);
        if (isBoolean)
        {
            // A pattern covers all the groups but those within its complement.
            Accumulate(sums, overSubsets: true);
            for (int pattern = 0; pattern < costs.Length; pattern++)
                costs[pattern] = sums[^1] - sums[costs.Length - 1 - pattern];
            return costs;
        }

        Accumulate(sums, overSubsets: false);
        Accumulate(_counts.AsSpan(0, _patterns), overSubsets: false);
        for (int pattern = 1; pattern < costs.Length; pattern++)
        {
            int lowest = pattern & -pattern;
            double overlaps = 0;
            for (int rest = pattern - lowest; rest != 0; rest &= rest - 1)
                overlaps += _counts[lowest | rest & -rest];
            costs[pattern] = costs[pattern - lowest] + sums[lowest] + 2 * one * overlaps;
        }

        return costs;
    }

    // Replaces each group's number by the sum over its subsets, or over its supersets.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Span<double> groups, bool overSubsets)
    {
        for (int bit = 1; bit < groups.Length; bit *= 2)
        {
            (int to, int from) = overSubsets ? (0, bit) : (bit, 0);
            for (int group = bit; group < groups.Length; group = (group + 1) | bit)
                groups[group - to] += groups[group - from];
        }
    }
}
