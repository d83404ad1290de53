using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;

namespace FbpoGen.Matrices;

/// <summary>The distances between a tile's entries in memory, and the length of its sums.</summary>
internal readonly record struct TileSteps(nint Target, nint LeftRow, nint LeftInner, nint Right, int Length);

/// <summary>
/// The inner loops of the matrix kernels. Each keeps at most twelve sums in registers, which every instruction set has room for.
/// The callers see to the bounds.
/// </summary>
internal static class Tiles<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private static int Width
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.SizeOf<TLanes>() / sizeof(double);
    }

    /// <summary>Four rows of a product, three registers wide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyWide(ref double target, ref double left, ref double right, in TileSteps steps)
    {
        TLanes a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
        TLanes c0 = default, c1 = default, c2 = default, d0 = default, d1 = default, d2 = default;
        (nint rowStep, nint innerStep, nint rightStep) = (steps.LeftRow, steps.LeftInner, steps.Right);
        for (nint k = steps.Length, from = 0, at = 0; k > 0; k--, from += innerStep, at += rightStep)
        {
            TLanes x0 = Load(ref right, at), x1 = Load(ref right, at + Width), x2 = Load(ref right, at + 2 * Width);
            AddThree(ref a0, ref a1, ref a2, TLanes.Broadcast(Unsafe.Add(ref left, from)), x0, x1, x2);
            AddThree(ref b0, ref b1, ref b2, TLanes.Broadcast(Unsafe.Add(ref left, from + rowStep)), x0, x1, x2);
            AddThree(ref c0, ref c1, ref c2, TLanes.Broadcast(Unsafe.Add(ref left, from + 2 * rowStep)), x0, x1, x2);
            AddThree(ref d0, ref d1, ref d2, TLanes.Broadcast(Unsafe.Add(ref left, from + 3 * rowStep)), x0, x1, x2);
        }

        StoreThree(ref target, 0, a0, a1, a2);
        StoreThree(ref target, steps.Target, b0, b1, b2);
        StoreThree(ref target, 2 * steps.Target, c0, c1, c2);
        StoreThree(ref target, 3 * steps.Target, d0, d1, d2);
    }

    /// <summary>Four rows of a product, one register wide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyNarrow(ref double target, ref double left, ref double right, in TileSteps steps)
    {
        TLanes a = default, b = default, c = default, d = default;
        (nint rowStep, nint innerStep, nint rightStep) = (steps.LeftRow, steps.LeftInner, steps.Right);
        for (nint k = steps.Length, from = 0, at = 0; k > 0; k--, from += innerStep, at += rightStep)
        {
            TLanes x = Load(ref right, at);
            a = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref left, from)), x, a);
            b = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref left, from + rowStep)), x, b);
            c = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref left, from + 2 * rowStep)), x, c);
            d = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref left, from + 3 * rowStep)), x, d);
        }

        Store(ref target, 0, a);
        Store(ref target, steps.Target, b);
        Store(ref target, 2 * steps.Target, c);
        Store(ref target, 3 * steps.Target, d);
    }

    /// <summary>One row of a product. Its scales are <paramref name="step"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Span<double> target, ref double scales, nint step, Matrix rows)
    {
        ref double origin = ref rows[0, 0];
        (nint stride, int count, int column) = (rows.Stride, rows.Rows, 0);
        for (; column + 3 * Width <= target.Length; column += 3 * Width)
        {
            TLanes a = default, b = default, c = default;
            for (nint k = 0, at = column; k < count; k++, at += stride)
            {
                TLanes x0 = Load(ref origin, at), x1 = Load(ref origin, at + Width), x2 = Load(ref origin, at + 2 * Width);
                AddThree(ref a, ref b, ref c, TLanes.Broadcast(Unsafe.Add(ref scales, k * step)), x0, x1, x2);
            }

            StoreThree(ref target[column], 0, a, b, c);
        }

        for (; column < target.Length && target.Length >= Width; column += Width)
        {
            int first = Math.Min(column, target.Length - Width);
            TLanes sum = default;
            for (nint k = 0, at = first; k < count; k++, at += stride)
                sum = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref scales, k * step)), Load(ref origin, at), sum);
            Store(ref target[first], 0, sum);
        }

        for (; column < target.Length; column++)
        {
            double sum = 0;
            for (nint k = 0, at = column; k < count; k++, at += stride)
                sum += Unsafe.Add(ref scales, k * step) * Unsafe.Add(ref origin, at);
            target[column] = sum;
        }
    }

    /// <summary>The inner products of a vector with up to four rows, from the given one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<double> target, Matrix rows, int first, ReadOnlySpan<double> vector)
    {
        ref double a = ref RowOrLast(rows, first), b = ref RowOrLast(rows, first + 1);
        ref double c = ref RowOrLast(rows, first + 2), d = ref RowOrLast(rows, first + 3);
        TLanes sumA = default, sumB = default, sumC = default, sumD = default;
        int k = 0;
        for (; k + Width <= vector.Length; k += Width)
        {
            TLanes x = Load(ref MemoryMarshal.GetReference(vector), k);
            sumA = TLanes.MultiplyAdd(Load(ref a, k), x, sumA);
            sumB = TLanes.MultiplyAdd(Load(ref b, k), x, sumB);
            sumC = TLanes.MultiplyAdd(Load(ref c, k), x, sumC);
            sumD = TLanes.MultiplyAdd(Load(ref d, k), x, sumD);
        }

        ReadOnlySpan<double> sums = [TLanes.Sum(sumA), TLanes.Sum(sumB), TLanes.Sum(sumC), TLanes.Sum(sumD)];
        for (int i = first; i < Math.Min(first + sums.Length, rows.Rows); i++)
            target[i] = sums[i - first] + ScalarDot(ref rows[i, 0], ref MemoryMarshal.GetReference(vector), k, vector.Length);
    }

    /// <summary>Adds the inner products of up to four rows of one matrix with up to three of another to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddDots(Matrix target, Matrix left, int firstLeft, Matrix right, int firstRight)
    {
        ref double a = ref RowOrLast(left, firstLeft), b = ref RowOrLast(left, firstLeft + 1);
        ref double c = ref RowOrLast(left, firstLeft + 2), d = ref RowOrLast(left, firstLeft + 3);
        ref double x = ref RowOrLast(right, firstRight), y = ref RowOrLast(right, firstRight + 1);
        ref double z = ref RowOrLast(right, firstRight + 2);
        TLanes a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
        TLanes c0 = default, c1 = default, c2 = default, d0 = default, d1 = default, d2 = default;
        nint k = 0, length = left.Columns;
        for (; k + Width <= length; k += Width)
        {
            TLanes x0 = Load(ref x, k), x1 = Load(ref y, k), x2 = Load(ref z, k);
            AddThree(ref a0, ref a1, ref a2, Load(ref a, k), x0, x1, x2);
            AddThree(ref b0, ref b1, ref b2, Load(ref b, k), x0, x1, x2);
            AddThree(ref c0, ref c1, ref c2, Load(ref c, k), x0, x1, x2);
            AddThree(ref d0, ref d1, ref d2, Load(ref d, k), x0, x1, x2);
        }

        ReadOnlySpan<double> sums =
        [
            TLanes.Sum(a0), TLanes.Sum(a1), TLanes.Sum(a2), TLanes.Sum(b0), TLanes.Sum(b1), TLanes.Sum(b2),
            TLanes.Sum(c0), TLanes.Sum(c1), TLanes.Sum(c2), TLanes.Sum(d0), TLanes.Sum(d1), TLanes.Sum(d2),
        ];
        for (int i = firstLeft; i < Math.Min(firstLeft + 4, left.Rows); i++)
        {
            for (int j = firstRight; j < Math.Min(firstRight + 3, right.Rows); j++)
                target[i, j] += sums[3 * (i - firstLeft) + j - firstRight] + ScalarDot(ref left[i, 0], ref right[j, 0], k, length);
        }
    }

    /// <summary>The inner product of each column of one matrix with the same column of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ColumnDots(Span<double> target, Matrix left, Matrix right)
    {
        target.Clear();
        ref double sums = ref MemoryMarshal.GetReference(target);
        for (int i = 0; i < left.Rows; i++)
        {
            ref double x = ref left[i, 0], y = ref right[i, 0];
            int k = 0;
            for (; k + Width <= target.Length; k += Width)
                Store(ref sums, k, TLanes.MultiplyAdd(Load(ref x, k), Load(ref y, k), Load(ref sums, k)));
            for (; k < target.Length; k++)
                target[k] += Unsafe.Add(ref x, k) * Unsafe.Add(ref y, k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyEach(Span<double> target, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double x = ref MemoryMarshal.GetReference(left), y = ref MemoryMarshal.GetReference(right);
        int k = 0;
        for (; k + Width <= target.Length; k += Width)
            Store(ref MemoryMarshal.GetReference(target), k, TLanes.Multiply(Load(ref x, k), Load(ref y, k)));
        for (; k < target.Length; k++)
            target[k] = left[k] * right[k];
    }

    /// <inheritdoc cref="MatrixKernels.SubtractSymmetricProduct"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractSymmetricProduct(Matrix target, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ref double x = ref MemoryMarshal.GetReference(first), y = ref MemoryMarshal.GetReference(second);
        for (int i = 0; i < first.Length; i++)
        {
            ref double row = ref target[i, 0];
            TLanes a = TLanes.Broadcast(-first[i]), b = TLanes.Broadcast(-second[i]);
            int k = 0;
            for (; k + Width <= first.Length; k += Width)
                Store(ref row, k, TLanes.MultiplyAdd(a, Load(ref y, k), TLanes.MultiplyAdd(b, Load(ref x, k), Load(ref row, k))));
            for (; k < first.Length; k++)
                Unsafe.Add(ref row, k) -= first[i] * second[k] + second[i] * first[k];
        }
    }

    /// <inheritdoc cref="MatrixKernels.Above"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Excess, int Count) Above(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, double times, double threshold)
    {
        ref double x = ref MemoryMarshal.GetReference(first), y = ref MemoryMarshal.GetReference(second);
        TLanes one = TLanes.Broadcast(1), scale = TLanes.Broadcast(times), shift = TLanes.Broadcast(-threshold), sums = default;
        (int count, int k) = (0, 0);
        for (; k + Width <= first.Length; k += Width)
        {
            TLanes over = TLanes.MultiplyAdd(TLanes.MultiplyAdd(Load(ref y, k), scale, Load(ref x, k)), one, shift);
            TLanes isAbove = TLanes.IsPositive(over);
            sums = TLanes.AddWhere(isAbove, sums, over);
            count += BitOperations.PopCount(TLanes.ToBits(isAbove));
        }

        double excess = TLanes.Sum(sums);
        for (; k < first.Length; k++)
        {
            double over = first[k] + times * second[k] - threshold;
            (excess, count) = over > 0 ? (excess + over, count + 1) : (excess, count);
        }

        return (excess, count);
    }

    // A tile that passes the last row repeats it, and its caller ignores those sums.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double RowOrLast(in Matrix matrix, int row) => ref matrix[Math.Min(row, matrix.Rows - 1), 0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ScalarDot(ref double left, ref double right, nint from, nint to)
    {
        double sum = 0;
        for (nint k = from; k < to; k++)
            sum += Unsafe.Add(ref left, k) * Unsafe.Add(ref right, k);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddThree(ref TLanes a, ref TLanes b, ref TLanes c, TLanes scale, TLanes x, TLanes y, TLanes z)
    {
        a = TLanes.MultiplyAdd(scale, x, a);
        b = TLanes.MultiplyAdd(scale, y, b);
        c = TLanes.MultiplyAdd(scale, z, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreThree(ref double origin, nint at, TLanes a, TLanes b, TLanes c)
    {
        Store(ref origin, at, a);
        Store(ref origin, at + Width, b);
        Store(ref origin, at + 2 * Width, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Load(ref double origin, nint at) =>
        Unsafe.ReadUnaligned<TLanes>(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref origin, at)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref double origin, nint at, TLanes value) =>
        Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref origin, at)), value);
}
