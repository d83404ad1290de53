using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Tests.Bounds;

namespace FbpoGen.Tests.Methods;

/// <summary>
/// The kernels at every width against plain loops, on sizes around the edges of their tiles. Small integers keep it exact.
/// </summary>
public class MatrixTests
{
    private static readonly int[] Sizes = [1, 2, 3, 4, 5, 7, 8, 9, 17, 23, 24, 25, 50];

    public static TheoryData<int> Widths => [.. Enum.GetValues<VectorWidth>().Select(width => (int)width)];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Products_are_those_of_plain_loops(int width)
    {
        MatrixKernels kernels = MatrixKernels.For((VectorWidth)width);
        var random = new Random(width);
        foreach ((int rows, int columns) in Sizes.SelectMany(rows => Sizes.Select(columns => (rows, columns))))
        {
            Matrix left = Integers(random, rows, rows), right = Integers(random, rows, columns);
            Matrix target = Integers(random, rows, columns);
            kernels.Multiply(target, left, right);
            AssertEntries(target, (i, j) => Sum(rows, k => left[i, k] * right[k, j]));
            kernels.MultiplyTransposed(target, left, right);
            AssertEntries(target, (i, j) => Sum(rows, k => left[k, i] * right[k, j]));

            double[] weights = [.. Integers(random, 1, columns)[0]], byRow = new double[rows], byColumn = new double[columns];
            kernels.Apply(byRow, right, weights);
            Assert.Equal(Enumerable.Range(0, rows).Select(i => Sum(columns, k => right[i, k] * weights[k])), byRow);

            Matrix gram = new(rows, rows), scratch = new(rows, 16);
            kernels.AddGram(gram, right, weights, scratch);
            double GramAt(int i, int j) => Sum(columns, k => right[i, k] * right[j, k] * weights[k]);
            AssertEntries(gram, (i, j) => j < i ? gram[i, j] : GramAt(i, j));
            double[] entries = [.. Enumerable.Range(0, rows * rows).Select(p => GramAt(p / rows, p % rows))];
            kernels.QuadraticForms(byColumn, gram, right, scratch);
            Assert.Equal(
                Enumerable.Range(0, columns).Select(k => Sum(rows * rows, p => right[p / rows, k] * entries[p] * right[p % rows, k])),
                byColumn);

            double[] over = [.. weights.Select((weight, k) => weight + 2 * right[0, k] - 3).Where(excess => excess > 0)];
            Assert.Equal((over.Sum(), over.Length), kernels.Above(weights, right[0], times: 2, threshold: 3));
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_factor_solves_and_agrees_with_the_tridiagonal_form_and_the_eigenvalues(int width)
    {
        MatrixKernels kernels = MatrixKernels.For((VectorWidth)width);
        var random = new Random(width);
        foreach (int size in Sizes.Append(110))
        {
            Matrix square = Integers(random, size, size), shifted = new(size, size), inverse = new(size, size);
            for (int i = 0; i < size * size; i++)
                square[i / size, i % size] = square[Math.Min(i / size, i % size), Math.Max(i / size, i % size)];
            double largest = Eigensystem.Leading(square, kernels, () => { }).Values[0];
            var triangles = new Triangles(kernels, size);
            bool Factors(double shift)
            {
                for (int i = 0; i < size * size; i++)
                    shifted[i / size, i % size] = (i / size == i % size ? shift : 0) - square[i / size, i % size];
                return triangles.TryFactor(shifted);
            }

            Assert.False(Factors(largest - 0.01));
            Assert.True(Factors(largest + 0.01) && Factors(largest + 1));

            // With X = U⁻ᵀ, the inverse of UᵀU is XᵀX.
            for (int i = 0; i < size; i++)
                inverse[i, i] = 1;
            triangles.SolveTransposed(shifted, inverse);
            double[] vector = random.Vector(size), half = [.. vector], solved = new double[size];
            Triangles.SolveTransposed(shifted, half);
            kernels.Combine(solved, half, inverse);
            var tridiagonal = new Tridiagonal(kernels, size);
            tridiagonal.Load(square, vector);
            (double squaredLength, double trace) = tridiagonal.At(largest + 1)!.Value;
            Assert.Equal(Doubles.Dot(solved, solved), squaredLength, tolerance: 1e-9);
            Assert.Equal(Sum(size, i => Doubles.Dot(inverse[i], inverse[i])), trace, tolerance: 1e-9);
            Assert.Null(tridiagonal.At(largest - 0.01));
        }
    }

    private static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    // A window in the middle of a larger matrix, so that a kernel which strays past an edge reads other numbers.
    private static Matrix Integers(Random random, int rows, int columns)
    {
        var whole = new Matrix(rows + 2, columns + 2);
        for (int p = 0; p < whole.Rows * whole.Columns; p++)
            whole[p / whole.Columns, p % whole.Columns] = random.Next(-9, 10);
        return whole.Slice(1, rows, 1, columns);
    }

    private static void AssertEntries(Matrix matrix, Func<int, int, double> expected)
    {
        for (int i = 0; i < matrix.Rows; i++)
            Assert.Equal(Enumerable.Range(0, matrix.Columns).Select(j => expected(i, j)), matrix[i].ToArray());
    }
}
