using FbpoGen.Numerics;

namespace FbpoGen.Matrices;

/// <summary>
/// The eigenvalues of a symmetric matrix, largest first, with a unit vector for each. They steer, and prove nothing.
/// </summary>
internal sealed record Eigensystem(double[] Values, double[][] Vectors)
{
    private const int MostSweeps = 12, LargestWhole = 96, KrylovSize = 64;
    private const double Tolerance = 1e-7;

    /// <summary>
    /// All of a small matrix's eigenvalues. For a large one, those within a Krylov space, which has the extreme ones.
    /// </summary>
    /// <param name="symmetric">The matrix.</param>
    /// <param name="kernels">The arithmetic.</param>
    /// <param name="poll">Called every few microseconds. It may throw.</param>
    public static Eigensystem Leading(Matrix symmetric, MatrixKernels kernels, Action poll)
    {
        int size = symmetric.Rows;
        if (size <= LargestWhole)
            return Of(symmetric, poll);
        Matrix basis = new(KrylovSize, size), images = new(KrylovSize, size), projected = new(KrylovSize, KrylovSize);
        var random = new SplitMix(1);
        for (int i = 0; i < KrylovSize; i++)
        {
            // A little noise keeps the space growing where the matrix has a low rank.
            poll();
            Span<double> next = basis[i];
            double noise = i == 0 ? 1 : 1e-6 * Doubles.Norm(images[i - 1]) + Rounding.LeastMass;
            for (int k = 0; k < size; k++)
                next[k] = noise * random.NextSigned() + (i == 0 ? 0 : images[i - 1, k]);
            for (int twice = 0; twice < 2 * i; twice++)
                Doubles.AddScaled(next, basis[twice % i], -Doubles.Dot(next, basis[twice % i]));
            Doubles.Scale(next, next, 1 / Doubles.Norm(next));
            kernels.Apply(images[i], symmetric, next);
        }

        for (int i = 0; i < KrylovSize; i++)
            kernels.Apply(projected[i], images, basis[i]);
        Eigensystem within = Of(projected, poll);
        double[][] vectors = Array.ConvertAll(within.Vectors, _ => new double[size]);
        for (int i = 0; i < KrylovSize; i++)
            kernels.Combine(vectors[i], within.Vectors[i], basis);
        return within with { Vectors = vectors };
    }

    /// <summary>
    /// One-sided Jacobi: the rows of a positive definite matrix are rotated in pairs until they are orthogonal. Each is then an
    /// eigenvector times its eigenvalue. A shift makes the matrix positive definite first.
    /// </summary>
    private static Eigensystem Of(Matrix symmetric, Action poll)
    {
        double[][] rows = Array.ConvertAll(Indices.Below(symmetric.Rows), i => symmetric[i].ToArray());
        double largest = rows.Max(row => Doubles.SumOfMagnitudes(row));
        double unit = largest > 0 && double.IsFinite(largest) ? largest : 1;
        for (int i = 0; i < rows.Length; i++)
        {
            Doubles.Scale(rows[i], rows[i], 1 / unit);
            rows[i][i] += 2;
        }

        double[] scratch = new double[rows.Length];
        bool hasRotated = true;
        for (int sweep = 0; sweep < MostSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            double[] squares = Array.ConvertAll(rows, row => Doubles.Dot(row, row));
            for (int i = 0; i < rows.Length; i++)
            {
                poll();
                for (int j = 0; j < i; j++)
                    hasRotated |= Orthogonalize(rows[i], ref squares[i], rows[j], ref squares[j], scratch);
            }
        }

        double[] lengths = Array.ConvertAll(rows, row => Doubles.Norm(row));
        for (int i = 0; i < rows.Length; i++)
            Doubles.Scale(rows[i], rows[i], 1 / lengths[i]);
        int[] order = Indices.Below(rows.Length);
        Array.Sort(order, (a, b) => lengths[a] == lengths[b] ? a.CompareTo(b) : lengths[b].CompareTo(lengths[a]));
        return new Eigensystem(Array.ConvertAll(order, i => (lengths[i] - 2) * unit), Array.ConvertAll(order, i => rows[i]));
    }

    private static bool Orthogonalize(
        double[] first, ref double firstSquare, double[] second, ref double secondSquare, double[] scratch)
    {
        double overlap = Doubles.Dot(first, second);
        if (!(Math.Abs(overlap) > Tolerance))
            return false;
        double ratio = (secondSquare - firstSquare) / (2 * overlap);
        double tangent = Math.CopySign(1, ratio) / (Math.Abs(ratio) + Math.Sqrt(1 + ratio * ratio));
        double cosine = 1 / Math.Sqrt(1 + tangent * tangent);
        Doubles.Scale(scratch, first, cosine);
        Doubles.Scale(second, second, cosine);
        scratch.CopyTo(first, 0);
        Doubles.AddScaled(first, second, -tangent);
        Doubles.AddScaled(second, scratch, tangent);
        firstSquare -= tangent * overlap;
        secondSquare += tangent * overlap;
        return true;
    }
}
