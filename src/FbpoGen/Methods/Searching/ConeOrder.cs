using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Which of some items beats which over a cone: it gains at least as much on every ray, and of identical items it is the
/// first. A selection that is best for directions inside the cone is best for their limits too, so only directions inside matter, at
/// which no two distinct items tie. There, the greedy choice takes an item before any that it beats.
/// </summary>
internal sealed class ConeOrder
{
    /// <summary>Under limits, comparing each two of more items would take too long.</summary>
    public const int MostItems = 256;

    // Stands for taking no item, which gains nothing. It has the last place in the list.
    private const int Nothing = -1;

    private readonly Cone _cone;
    private readonly LevelPlan _plan;
    private readonly int[] _items;
    private readonly int _dimension;

    // For each item and then each ray, bounds on the gain.
    private readonly double[] _lowest, _highest;

    public ConeOrder(Level level, Cone cone, ReadOnlySpan<int> slots)
    {
        (_cone, _plan, _dimension) = (cone, level.Plan, cone.Rays.Length);
        ItemTiles tiles = level.Zonotope.Items;
        _items = [.. slots.ToArray().Select(tiles.ItemOf), Nothing];
        (_lowest, _highest) = (new double[_items.Length * _dimension], new double[_items.Length * _dimension]);

        // A ray has 1-norm 1. Twice the error also covers the rounding of each bound.
        double errorPerMass = 2 * level.Zonotope.GainError(norm: 1, slack: 0);
        double[] image = new double[_dimension];
        for (int k = 0; k < slots.Length; k++)
        {
            Array.Clear(image);
            tiles.AddTo(image, slots[k]);
            double error = errorPerMass * tiles.Masses[slots[k]];
            for (int ray = 0; ray < _dimension; ray++)
            {
                double gain = LoopingKernel.Dot(image, cone.Rays[ray].Direction);
                (_lowest[k * _dimension + ray], _highest[k * _dimension + ray]) = (gain - error, gain + error);
            }
        }

        // Under limits each two will be compared, and otherwise each with nothing.
        long comparisons = level.Image.Limits is null ? 2 : _items.Length;
        level.Workspace.Meter.Spend(_items.Length * (comparisons + 5) * (4 + _dimension));
    }

    /// <summary>Whether the item at one place in the list beats that at another. It may miss that it does.</summary>
    public bool Beats(int first, int second)
    {
        bool isAheadSomewhere = false;
        for (int ray = 0; ray < _dimension; ray++)
        {
            (int own, int other) = (first * _dimension + ray, second * _dimension + ray);
            if (_highest[own] < _lowest[other])
                return false;
            int? sign = _lowest[own] > _highest[other] ? 1 : CompareExactly(_items[first], _items[second], _cone.Rays[ray]);
            if (sign is null or < 0)
                return false;
            isAheadSomewhere |= sign > 0;
        }

        return isAheadSomewhere || _items[first] < _items[second];
    }

    /// <summary>+1 for each item that the greedy choice takes all over the cone, −1 for each that it never does, or 0.</summary>
    /// <param name="limits">The limits on the items, or null if there are none.</param>
    public sbyte[] Decide(GroupLimits? limits)
    {
        int nothing = _items.Length - 1;
        if (limits is null)
            return Array.ConvertAll(Indices.Below(nothing), k => (sbyte)(Beats(k, nothing) ? 1 : Beats(nothing, k) ? -1 : 0));

        // The choice depends only on the ranks of the gains, and of nothing among them. Each pair that is known narrows two of those.
        double[] lowestRanks = new double[_items.Length], highestRanks = new double[_items.Length];
        Array.Fill(highestRanks, _items.Length - 1);
        for (int k = 0; k < _items.Length; k++)
        {
            for (int other = 0; other < _items.Length; other++)
            {
                if (other != k && Beats(k, other))
                    (lowestRanks[k], highestRanks[other]) = (lowestRanks[k] + 1, highestRanks[other] - 1);
            }
        }

        sbyte[] spins = new sbyte[nothing];
        Greedy.Decide(limits, lowestRanks.AsSpan(..^1), highestRanks.AsSpan(..^1), spins, (lowestRanks[^1], highestRanks[^1]));
        return spins;
    }

    // The sign of the difference of two gains on a ray, where the forms show it: none of those that count there may differ the other
    // way, and the round coordinates mix their forms, so those must not differ at all.
    private int? CompareExactly(int item, int other, Ray ray)
    {
        bool isAhead = false, isBehind = false, hasRoundPart = false, differsInRound = false;
        for (int axis = 0; axis < _dimension; axis++)
        {
            IntegerVector form = _plan.Forms.Basis[axis];
            int difference = other == Nothing ? form.SignAt(item) : item == Nothing ? -form.SignAt(other) : form.Compare(item, other);
            int along = Math.Sign(ray.Direction[axis]);
            if (_plan.OwnAxes.Has(axis))
                (isAhead, isBehind) = (isAhead || along * difference > 0, isBehind || along * difference < 0);
            else
                (hasRoundPart, differsInRound) = (hasRoundPart || along != 0, differsInRound || difference != 0);
        }

        bool isUnknown = (hasRoundPart && differsInRound) || (isAhead && isBehind);
        return isUnknown ? null : (isAhead ? 1 : 0) - (isBehind ? 1 : 0);
    }
}
