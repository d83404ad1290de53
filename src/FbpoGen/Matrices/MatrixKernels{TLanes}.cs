using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Matrices;

/// <summary>The loops over the tiles of each product. <see cref="Tiles{TLanes}"/> has the arithmetic.</summary>
internal sealed class MatrixKernels<TLanes> : MatrixKernels
    where TLanes : struct, ILanes<TLanes>
{
    private const int TileRows = 4, TileRegisters = 3;

    private static int Width => Unsafe.SizeOf<TLanes>() / sizeof(double);

    public override void Multiply(Matrix target, Matrix left, Matrix right, Pattern pattern = Pattern.Full)
    {
        Debug.Assert(left.Rows == target.Rows && left.Columns == right.Rows);
        Multiply(target, left, left.Stride, 1, right, pattern);
    }

    public override void MultiplyTransposed(Matrix target, Matrix left, Matrix right)
    {
        Debug.Assert(left.Columns == target.Rows && left.Rows == right.Rows);
        Multiply(target, left, 1, left.Stride, right, Pattern.Full);
    }

    public override void Combine(Span<double> target, ReadOnlySpan<double> scales, Matrix rows)
    {
        Debug.Assert(target.Length == rows.Columns && scales.Length == rows.Rows);
        if (rows.Rows == 0 || rows.Columns == 0)
            target.Clear();
        else
            Tiles<TLanes>.Combine(target, ref MemoryMarshal.GetReference(scales), 1, rows);
    }

    public override void Apply(Span<double> target, Matrix rows, ReadOnlySpan<double> vector)
    {
        Debug.Assert(target.Length == rows.Rows && vector.Length == rows.Columns);
        if (vector.IsEmpty)
            target.Clear();
        for (int i = 0; i < rows.Rows && !vector.IsEmpty; i += TileRows)
            Tiles<TLanes>.Apply(target, rows, i, vector);
    }

    public override void AddGram(Matrix target, Matrix columns, ReadOnlySpan<double> weights, Matrix scratch)
    {
        for (int first = 0; first < columns.Columns; first += scratch.Columns)
        {
            int count = Math.Min(scratch.Columns, columns.Columns - first);
            Matrix run = columns.ColumnSlice(first, count), weighted = scratch.Corner(columns.Rows, count);
            for (int i = 0; i < run.Rows; i++)
                Tiles<TLanes>.MultiplyEach(weighted[i], run[i], weights.Slice(first, count));
            for (int i = 0; i < run.Rows; i += TileRows)
            {
                for (int j = i; j < run.Rows; j += TileRegisters)
                    Tiles<TLanes>.AddDots(target, weighted, i, run, j);
            }
        }
    }

    public override void QuadraticForms(Span<double> target, Matrix symmetric, Matrix columns, Matrix scratch)
    {
        // A triangle with its entries doubled off the diagonal has the same quadratic form, at half the work.
        for (int i = 0; i < symmetric.Rows; i++)
        {
            Span<double> row = symmetric[i];
            row[..i].Clear();
            Doubles.Scale(row[(i + 1)..], row[(i + 1)..], 2);
        }

        for (int first = 0; first < columns.Columns; first += scratch.Columns)
        {
            int count = Math.Min(scratch.Columns, columns.Columns - first);
            Matrix run = columns.ColumnSlice(first, count), images = scratch.Corner(columns.Rows, count);
            Multiply(images, symmetric, run, Pattern.Upper);
            Tiles<TLanes>.ColumnDots(target.Slice(first, count), run, images);
        }
    }

    public override void SubtractSymmetricProduct(Matrix target, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Debug.Assert(target.Rows == target.Columns && first.Length == target.Rows && second.Length == target.Rows);
        Tiles<TLanes>.SubtractSymmetricProduct(target, first, second);
    }

    public override (double Excess, int Count) Above(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, double times, double threshold)
    {
        Debug.Assert(first.Length == second.Length);
        return Tiles<TLanes>.Above(first, second, times, threshold);
    }

    // Entry (i, k) of the left factor is i × rowStep + k × innerStep past its first.
    private static void Multiply(Matrix target, Matrix left, int rowStep, int innerStep, Matrix right, Pattern pattern)
    {
        Debug.Assert(target.Columns == right.Columns);
        if (right.Rows == 0 || target.Rows == 0 || target.Columns == 0)
        {
            target.Clear();
            return;
        }

        ref double origin = ref left[0, 0];
        if (target.Rows < TileRows || target.Columns < Width)
        {
            for (int i = 0; i < target.Rows; i++)
                Tiles<TLanes>.Combine(target[i], ref Unsafe.Add(ref origin, i * rowStep), innerStep, right);
            return;
        }

        // A tile that would pass the edge is moved back. It writes some entries a second time, with the same values.
        for (int next = 0; next < target.Columns;)
        {
            bool isWide = target.Columns - next > (TileRegisters - 1) * Width && target.Columns >= TileRegisters * Width;
            int span = isWide ? TileRegisters * Width : Width, column = Math.Min(next, target.Columns - span);
            for (int nextRow = 0; nextRow < target.Rows; nextRow += TileRows)
            {
                int row = Math.Min(nextRow, target.Rows - TileRows), skipped = pattern == Pattern.Upper ? row : 0;
                var steps = new TileSteps(target.Stride, rowStep, innerStep, right.Stride, right.Rows - skipped);
                ref double scales = ref Unsafe.Add(ref origin, row * rowStep + skipped * innerStep);
                if (isWide)
                    Tiles<TLanes>.MultiplyWide(ref target[row, column], ref scales, ref right[skipped, column], steps);
                else
                    Tiles<TLanes>.MultiplyNarrow(ref target[row, column], ref scales, ref right[skipped, column], steps);
            }

            next += span;
        }
    }
}
