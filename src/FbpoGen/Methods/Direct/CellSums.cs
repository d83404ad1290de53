using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Methods.Direct;

namespace FbpoGen.CompilerServices;

/// <summary>The cells of one block, each as the values of the block's forms at its selection.</summary>
/// <typeparam name="T">The type that the solver computes in.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct CellSums<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly WordBlock _block;
    private readonly ReadOnlySpan<T> _sums;
    private readonly int _dimension;

    internal CellSums(WordBlock block)
    {
        (_block, _dimension, Count) = (block, block.Dimension, block.Cells.Count);
        _sums = block.Cells.As<T>();
    }

    /// <summary>The number of cells, which is at least 1.</summary>
    public int Count { get; }

    /// <summary>A form's value in a cell.</summary>
    public T this[int cell, int form]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _sums[cell * _dimension + form];
    }

    /// <summary>Notes the cell that the best selection so far has.</summary>
    public void Keep(int cell) => _block.Cells.Kept = cell;

    /// <summary>Moves a pointer round a swept plane without limits to the cell of a gradient, and gives the value there.</summary>
    /// <remarks>
    /// Those cells are the corners of a convex polygon, and no three are in line. So a corner is best if neither neighbour is better.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T TurnTo(ref int held, T x, T y)
    {
        int cell = held;
        T best = HeightAt(cell, x, y);
        while (Rises(After(cell), x, y, ref best))
            cell = After(cell);
        if (cell == held)
        {
            while (Rises(Before(cell), x, y, ref best))
                cell = Before(cell);
        }

        held = cell;
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T HeightAt(int cell, T x, T y) => x * _sums[2 * cell] + y * _sums[2 * cell + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int After(int cell) => cell + 1 == Count ? 0 : cell + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Before(int cell) => (cell == 0 ? Count : cell) - 1;

    // Whether a cell is higher than the best so far, which it then becomes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Rises(int cell, T x, T y, ref T best)
    {
        T height = HeightAt(cell, x, y);
        if (height <= best)
            return false;
        best = height;
        return true;
    }
}
