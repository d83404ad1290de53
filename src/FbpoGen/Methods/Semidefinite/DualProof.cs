using System.Diagnostics;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// Proves bounds on sᵀCs over all spins s. If Diag(d) − C is positive semidefinite, then sᵀCs ≤ sᵀDiag(d)s = Σd. Any guess at d will
/// do, once each entry is raised by a shift that lets a Cholesky factorization succeed. One instance serves one thread.
/// </summary>
/// <param name="kernels">The arithmetic.</param>
/// <param name="size">The most spins.</param>
/// <param name="stop">Abandons a factorization, which then fails.</param>
internal sealed class DualProof(MatrixKernels kernels, int size, StopSignal stop)
{
    private const double ShiftGrowth = 2.5;

    private readonly Matrix _work = new(size, size);
    private readonly Triangles _triangles = new(kernels, size);

    /// <summary>The work of one factorization.</summary>
    public static long Work(long spins) => spins * spins * (spins / 60 + 6);

    /// <summary>The bound at one shift, or null when that is too small.</summary>
    /// <param name="writeNegated">Writes −C, with zeros on its diagonal.</param>
    /// <param name="duals">The guess at d.</param>
    /// <param name="shift">What to add to each.</param>
    public double? TryBound(Action<Matrix> writeNegated, ReadOnlySpan<double> duals, double shift)
    {
        int n = duals.Length;
        Matrix matrix = _work.Corner(n, n);
        writeNegated(matrix);
        double trace = 0;
        for (int i = 0; i < n; i++)
        {
            Debug.Assert(matrix[i, i] == 0, "C has no diagonal, which the duals would overwrite.");
            matrix[i, i] = duals[i] + shift;
            trace += matrix[i, i];
        }

        if (!_triangles.TryFactor(matrix, () => stop.IsSet))
            return null;

        // The matrix is UᵀU − E, with |E| within n + 2 roundings of |Uᵀ||U|. So sᵀEs is at most that many of (Σ|column of U|)², which
        // is at most n times the trace of UᵀU. The diagonal is positive, and adding it up takes n more roundings.
        return trace * (1 + Rounding.Step * n * (n + 3.0)) + Rounding.Floor;
    }

    /// <summary>
    /// The bound at the first shift that is enough, in a series that rises from a guess, and the number of factorizations. It is
    /// infinite if the solve is stopped first.
    /// </summary>
    public (double Bound, int Trials) Bound(Action<Matrix> writeNegated, ReadOnlySpan<double> duals, double guess)
    {
        int trials = 0;
        for (double shift = Math.Max(guess, Rounding.Step); !stop.IsSet && double.IsFinite(shift); shift *= ShiftGrowth)
        {
            trials++;
            if (TryBound(writeNegated, duals, shift) is { } bound)
                return (bound, trials);
        }

        return (double.PositiveInfinity, trials);
    }
}
