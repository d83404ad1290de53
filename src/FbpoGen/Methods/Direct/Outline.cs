using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// Lists the cells of a block in dimension 1 or 2 from its best responses alone, so that it may have any count limits.
/// </summary>
internal static class Outline
{
    /// <summary>Lists two cells: that of the form's least value, and that of its greatest.</summary>
    public static void Ends(WordBlock block)
    {
        block.Respond<long>([-1]);
        block.Cells.Add(block.Sums);
        block.Respond<long>([1]);
        block.Cells.Add(block.Sums);
    }

    /// <summary>Lists the corners of the polygon that the valid selections span, and perhaps other points of its sides.</summary>
    public static void Polygon(WordBlock block)
    {
        // A chord's normal has coordinates of at most one mass each, so no height along it exceeds two products of masses.
        if (block.Masses[0] * block.Masses[1] < WordForm.MostMass)
            Trace<long>(block);
        else
            Trace<Int128>(block);
    }

    private static void Trace<T>(WordBlock block)
        where T : unmanaged, IBinaryInteger<T>
    {
        Point left = Farthest<T>(block, -1, 0), top = Farthest<T>(block, 0, 1), right = Farthest<T>(block, 1, 0);
        block.Cells.Add([left.X, left.Y]);
        TraceBetween<T>(block, left, top);
        TraceBetween<T>(block, top, right);
        if (block.NeedsOneSide)
            return;
        Point bottom = Farthest<T>(block, 0, -1);
        TraceBetween<T>(block, right, bottom);
        TraceBetween<T>(block, bottom, left);
    }

    // Lists the outline clockwise, from just after one of its points up to another. A chord is a side if nothing lies beyond it.
    private static void TraceBetween<T>(WordBlock block, Point from, Point to)
        where T : unmanaged, IBinaryInteger<T>
    {
        while (from != to)
        {
            (long normalX, long normalY) = (from.Y - to.Y, to.X - from.X);
            Point farthest = Farthest<T>(block, normalX, normalY);
            bool isBeyond = Words.CompareProducts(normalX, farthest.X - from.X, normalY, from.Y - farthest.Y) > 0;
            if (isBeyond)
                TraceBetween<T>(block, from, farthest);
            else
                block.Cells.Add([to.X, to.Y]);
            from = isBeyond ? farthest : to;
        }
    }

    private static Point Farthest<T>(WordBlock block, long x, long y)
        where T : unmanaged, IBinaryInteger<T>
    {
        block.Respond<T>([T.CreateTruncating(x), T.CreateTruncating(y)]);
        return new Point(block.Sums[0], block.Sums[1]);
    }

    private readonly record struct Point(long X, long Y);
}
