using System.Diagnostics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// Lists the cells of a block without limits, in dimension 2 or 3. Each sweep covers the gradients whose last coordinate is 1. The
/// cells opposite those are all that is left. Items may be zero, parallel or coplanar.
/// </summary>
internal static class Sweeps
{
    /// <summary>Whether the minors that <see cref="EachPlane"/> forms, of two products each, surely fit in a word.</summary>
    public static bool MinorsFit(WordBlock block)
    {
        ReadOnlySpan<double> masses = block.Masses;
        return Math.Max(masses[0] * masses[1], masses[2] * Math.Max(masses[0], masses[1])) < WordForm.MostMass;
    }

    /// <summary>
    /// Turns the gradient through the plane. The cells come out as the corners of a convex polygon, in order and each once.
    /// </summary>
    public static void Plane(WordBlock block)
    {
        // At the gradient (t, 1), an item gains x t + y. The sweep starts at t = −∞.
        ReadOnlySpan<long> xs = block.Weights(0), ys = block.Weights(1);
        (long x, long y, bool hasUprightItem) = (block.Constants[0], block.Constants[1], false);
        Span<Crossing> crossings = block.Crossings.Take(xs.Length);
        int count = 0;
        for (int k = 0; k < xs.Length; k++)
        {
            if (xs[k] != 0)
            {
                long isChosen = xs[k] >> 63;
                (x, y) = (x + (xs[k] & isChosen), y + (ys[k] & isChosen));
                crossings[count++].Set(k, xs[k], ys[k]);
            }
            else
            {
                y += Math.Max(0, ys[k]);
                hasUprightItem |= ys[k] != 0;
            }
        }

        // The sums are written after each crossing, and written over unless it opens a cell.
        CellList cells = block.Cells;
        Span<long> room = cells.Room(count + 1);
        (room[0], room[1]) = (x, y);
        int end = 2;
        foreach (SweepStep step in block.Crossings.Sort(crossings[..count], Balance(block.Masses[1], block.Masses[0])))
        {
            // Whether the item joins or leaves, this is the change.
            ref Crossing crossing = ref crossings[step.Index];
            (x, y) = (x + crossing.Slope, y + crossing.Offset);
            (room[end], room[end + 1]) = (x, y);
            end += 2 * step.OpensCell;
        }

        cells.Take(end);

        // Unless an item changes sign at t = ±∞, the first and last cells are each other's opposites.
        int shared = hasUprightItem ? 0 : 1;
        if (!block.NeedsOneSide)
            cells.AddOpposites(block, shared, Math.Max(0, cells.Count - 2 * shared));
    }

    /// <summary>
    /// Sweeps within each item's plane. At the gradients (u, v, 1) that plane is a line, whose upper side is the one towards greater
    /// v, or else greater u. Every cell but the lowest rests on some lines, and is listed from the leftmost of them.
    /// </summary>
    public static void EachPlane(WordBlock block)
    {
        Debug.Assert(MinorsFit(block), "The slopes and offsets along a line do not overflow.");
        ReadOnlySpan<long> xs = block.Weights(0), ys = block.Weights(1), zs = block.Weights(2);
        (long x, long y, long z) = (block.Constants[0], block.Constants[1], block.Constants[2]);
        for (int k = 0; k < xs.Length; k++)
        {
            int side = UpperSign(xs[k], ys[k]);
            if (side < 0 || (side == 0 && zs[k] > 0))
                (x, y, z) = (x + xs[k], y + ys[k], z + zs[k]);
            if (side != 0)
                AlongLine(block, side * xs[k], side * ys[k], side * zs[k]);
        }

        block.Cells.Add([x, y, z]);
        if (!block.NeedsOneSide)
            block.Cells.AddOpposites(block, 0, block.Cells.Count);
    }

    // Walks just above the line a u + b v + c = 0, in the direction (b, −a).
    private static void AlongLine(WordBlock block, long a, long b, long c)
    {
        ReadOnlySpan<long> xs = block.Weights(0), ys = block.Weights(1), zs = block.Weights(2);
        (long x, long y, long z) = (block.Constants[0], block.Constants[1], block.Constants[2]);

        // The time is u, or −v on a line of constant u. An item's gain there, times the positive pivot, is slope × t + offset.
        long pivot = b != 0 ? b : a;
        ReadOnlySpan<long> pivots = b != 0 ? ys : xs;
        Span<Crossing> crossings = block.Crossings.Take(xs.Length);
        int count = 0;
        for (int k = 0; k < xs.Length; k++)
        {
            long slope = xs[k] * b - ys[k] * a, offset = zs[k] * pivot - pivots[k] * c;
            long isChosen = slope >> 63;
            if (slope != 0)
                crossings[count++].Set(k, slope, offset);
            else if (offset > 0 || (offset == 0 && UpperSign(xs[k], ys[k]) > 0))
                isChosen = -1;
            (x, y, z) = (x + (xs[k] & isChosen), y + (ys[k] & isChosen), z + (zs[k] & isChosen));
        }

        Span<long> room = block.Cells.Room(count + 1);
        (room[0], room[1], room[2]) = (x, y, z);
        int end = 3, beginsCell = 0;
        foreach (SweepStep step in block.Crossings.Sort(crossings[..count], Balance(block.Masses[2], block.Masses[b != 0 ? 0 : 1])))
        {
            (int k, int sign) = (crossings[step.Index].Item, crossings[step.Index].Sign);
            (x, y, z) = (x + sign * xs[k], y + sign * ys[k], z + sign * zs[k]);

            // A cell begins where some line leaves this one upwards. If all come from above, the cell has rested on one of those.
            beginsCell |= (sign ^ UpperSign(xs[k], ys[k])) >>> 31;
            (room[end], room[end + 1], room[end + 2]) = (x, y, z);
            end += 3 * (beginsCell & step.OpensCell);
            beginsCell &= ~step.OpensCell;
        }

        block.Cells.Take(end);
    }

    // The sign of an item's gain on the upper side of its line. Zero if it has no line.
    private static int UpperSign(long x, long y) => Math.Sign(y != 0 ? y : x);

    private static double Balance(double offsets, double slopes) => (offsets + 1) / (slopes + 1);
}
