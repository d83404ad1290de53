using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>For each index of each mode of a table, its pattern: the components that it belongs to, one bit each.</summary>
internal sealed class Memberships(int[] shape)
{
    private readonly int[][] _patterns = Array.ConvertAll(shape, size => new int[size]);

    public int[] this[int mode] => _patterns[mode];

    /// <param name="components">The modes of the first component, then those of the second, and so on.</param>
    /// <param name="shape">The table's shape.</param>
    public static Memberships Of(ulong[][] components, int[] shape)
    {
        var memberships = new Memberships(shape);
        for (int block = 0; block < components.Length; block++)
        {
            foreach (int index in Bits.Members(components[block]))
                memberships[block % shape.Length][index] |= 1 << (block / shape.Length);
        }

        return memberships;
    }

    public ulong[][] ToComponents(int rank) =>
    [
        .. from component in Enumerable.Range(0, rank)
           from patterns in _patterns
           select Bits.Where(patterns.Length, index => (patterns[index] >> component & 1) != 0),
    ];

    /// <summary>Empties some components, which are given one bit each.</summary>
    public void Clear(int components)
    {
        foreach (int[] patterns in _patterns)
        {
            foreach (ref int pattern in patterns.AsSpan())
                pattern &= ~components;
        }
    }

    public void CopyTo(Memberships other)
    {
        for (int mode = 0; mode < shape.Length; mode++)
            _patterns[mode].CopyTo(other[mode], 0);
    }

    /// <summary>For each cell in row-major order, the components that cover it.</summary>
    /// <param name="without">A mode to leave out, if any. The cells are then those of a slice.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] OfCells(int without = -1)
    {
        int[] masks = [~0];
        for (int mode = 0; mode < shape.Length; mode++)
        {
            if (mode == without)
                continue;
            (int[] before, int[] patterns) = (masks, _patterns[mode]);
            masks = new int[before.Length * patterns.Length];
            for (int outer = 0, cell = 0; outer < before.Length; outer++)
            {
                foreach (int pattern in patterns)
                    masks[cell++] = before[outer] & pattern;
            }
        }

        return masks;
    }
}
