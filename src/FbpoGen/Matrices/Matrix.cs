using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Matrices;

/// <summary>A window on rows of doubles. Copies and slices of it share the entries.</summary>
internal readonly struct Matrix
{
    private const int LineDoubles = 8;

    private readonly AlignedArray<double> _entries;
    private readonly int _offset;

    /// <summary>A matrix of zeros.</summary>
    public Matrix(int rows, int columns)
    {
        // An odd number of cache lines a row spreads each column over all the sets of the cache.
        int lines = (columns + LineDoubles - 1) / LineDoubles;
        (Rows, Columns, Stride) = (rows, columns, columns < LineDoubles ? columns : (lines | 1) * LineDoubles);
        _entries = new AlignedArray<double>(checked(rows * Stride));
    }

    private Matrix(Matrix whole, int offset, int rows, int columns) =>
        (_entries, _offset, Rows, Columns, Stride) = (whole._entries, offset, rows, columns, whole.Stride);

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance from an entry to the one below it.</summary>
    public int Stride { get; }

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _entries[_offset + row * Stride + column];
    }

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _entries.Span.Slice(_offset + row * Stride, Columns);
    }

    public Matrix Slice(int firstRow, int rows, int firstColumn, int columns)
    {
        Debug.Assert(firstRow >= 0 && firstRow + rows <= Rows && firstColumn >= 0 && firstColumn + columns <= Columns);
        return new Matrix(this, _offset + firstRow * Stride + firstColumn, rows, columns);
    }

    public Matrix RowSlice(int first, int count) => Slice(first, count, 0, Columns);

    public Matrix ColumnSlice(int first, int count) => Slice(0, Rows, first, count);

    /// <summary>The top left corner.</summary>
    public Matrix Corner(int rows, int columns) => Slice(0, rows, 0, columns);

    /// <summary>A square on the diagonal.</summary>
    public Matrix Diagonal(int first, int size) => Slice(first, size, first, size);

    public void Clear()
    {
        for (int i = 0; i < Rows; i++)
            this[i].Clear();
    }

    public void CopyTo(Matrix target)
    {
        for (int i = 0; i < Rows; i++)
            this[i].CopyTo(target[i]);
    }

    public void TransposeTo(Matrix target)
    {
        for (int i = 0; i < Rows; i++)
        {
            Span<double> row = this[i];
            for (int j = 0; j < row.Length; j++)
                target[j, i] = row[j];
        }
    }

    /// <summary>Writes the length of each column.</summary>
    public void ColumnNorms(Span<double> norms)
    {
        norms.Clear();
        for (int i = 0; i < Rows; i++)
        {
            Span<double> row = this[i];
            for (int j = 0; j < row.Length; j++)
                norms[j] += row[j] * row[j];
        }

        foreach (ref double norm in norms)
            norm = Math.Sqrt(norm);
    }
}
