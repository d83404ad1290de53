using FbpoGen.Numerics;

namespace FbpoGen.Matrices;

/// <summary>
/// Cholesky factors and substitution, for matrices of up to a given size. Each entry is the textbook one, with its sum in another
/// order and a reciprocal in place of the division. So the backward errors are the textbook ones with one more rounding (Higham,
/// "Accuracy and Stability of Numerical Algorithms", theorems 8.5 and 10.3). One instance serves one thread.
/// </summary>
internal sealed class Triangles(MatrixKernels kernels, int size)
{
    // Rows are taken so many at a time, so that the rows above them are read once for all.
    // The rows of a large matrix come from beyond the cache, which repays a wider band.
    private const int Band = 4, WideBand = 32, LargeSize = 512;

    private readonly Matrix _sums = new(size > LargeSize ? WideBand : Band, size);

    /// <summary>
    /// Replaces a symmetric matrix A, of which the upper triangle is read, by an upper triangle U. If it succeeds, UᵀU is within
    /// (n + 2) roundings of |Uᵀ||U| from A in each entry. It fails where A is not positive definite by about that margin.
    /// </summary>
    /// <param name="matrix">A.</param>
    /// <param name="isStopped">Is asked now and then, and makes it fail.</param>
    public bool TryFactor(Matrix matrix, Func<bool>? isStopped = null)
    {
        int n = matrix.Rows, band = n > LargeSize ? WideBand : Band;
        for (int first = 0; first < n; first += band)
        {
            if (first % WideBand == 0 && isStopped?.Invoke() == true)
                return false;
            int count = Math.Min(band, n - first);
            Matrix sums = _sums.Corner(count, n - first), above = matrix.Slice(0, first, first, n - first);
            kernels.MultiplyTransposed(sums, above.ColumnSlice(0, count), above);
            for (int i = first; i < first + count; i++)
            {
                Span<double> row = matrix[i][i..];
                Doubles.AddScaled(row, sums[i - first][(i - first)..], -1);
                for (int k = first; k < i; k++)
                    Doubles.AddScaled(row, matrix[k][i..], -matrix[k, i]);
                if (!(row[0] > 0 && double.IsFinite(row[0])))
                    return false;
                row[0] = Math.Sqrt(row[0]);
                Doubles.Scale(row[1..], row[1..], 1 / row[0]);
                matrix[i][..i].Clear();
            }
        }

        return true;
    }

    /// <summary>Replaces B by X, such that UᵀX is within (n + 2) roundings of |Uᵀ||X| from B in each entry.</summary>
    public void SolveTransposed(Matrix upper, Matrix sides)
    {
        for (int first = 0; first < upper.Rows; first += Band)
        {
            int count = Math.Min(Band, upper.Rows - first);
            Matrix sums = _sums.Corner(count, sides.Columns);
            kernels.MultiplyTransposed(sums, upper.Slice(0, first, first, count), sides.RowSlice(0, first));
            for (int i = first; i < first + count; i++)
            {
                Span<double> row = sides[i];
                Doubles.AddScaled(row, sums[i - first], -1);
                for (int k = first; k < i; k++)
                    Doubles.AddScaled(row, sides[k], -upper[k, i]);
                Doubles.Scale(row, row, 1 / upper[i, i]);
            }
        }
    }

    /// <summary>The same, for one vector.</summary>
    public static void SolveTransposed(Matrix upper, Span<double> side)
    {
        for (int i = 0; i < side.Length; i++)
        {
            side[i] /= upper[i, i];
            Doubles.AddScaled(side[(i + 1)..], upper[i][(i + 1)..], -side[i]);
        }
    }
}
