using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>A row-major table seen from one mode: entry (before, k, after) is at (before × Size + k) × After + after.</summary>
internal readonly struct Unfolding
{
    public Unfolding(IReadOnlyList<int> shape, int mode)
    {
        (Before, Size, After) = (1, shape[mode], 1);
        for (int j = 0; j < mode; j++)
            Before *= shape[j];
        for (int j = mode + 1; j < shape.Count; j++)
            After *= shape[j];
    }

    public int Before { get; }

    public int Size { get; }

    public int After { get; }

    /// <summary>The index, along the mode, of the entry at a position.</summary>
    public int IndexOf(int position) => position / After % Size;

    /// <summary>The positions of the entries that are left when only the given indices of the mode are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Positions(ReadOnlySpan<int> indices)
    {
        int[] positions = new int[Before * indices.Length * After];
        for (int before = 0, next = 0; before < Before; before++)
        {
            foreach (int k in indices)
            {
                for (int after = 0; after < After; after++)
                    positions[next++] = (before * Size + k) * After + after;
            }
        }

        return positions;
    }

    /// <summary>For each index of the mode, the row-major table over the other modes.</summary>
    public IntegerVector[] Slices(IntegerVector entries)
    {
        var slices = new IntegerVector[Size];
        for (int k = 0; k < Size; k++)
            slices[k] = entries.Pick(Positions([k]));
        return slices;
    }
}
