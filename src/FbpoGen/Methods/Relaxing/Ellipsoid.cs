using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// An ellipsoid around all that the free spins reach, for some weights D. With RRᵀ ⪰ GᵀD⁻¹G, every s has Gᵀs = Ry for some y with
/// |y|² ≤ sᵀDs, which is the sum of the weights. One instance serves one thread.
/// </summary>
internal sealed class Ellipsoid(int forms)
{
    // Even where rounding needs less, no axis gets thinner than this, so that the inverse of R stays moderate.
    private const double LeastWidening = 1e-10;

    /// <summary>Rᵀ. It is upper triangular, with a square for each block.</summary>
    public Matrix Root { get; } = new(forms, forms);

    /// <summary>The length of each row of R.</summary>
    public double[] Lengths { get; } = new double[forms];

    /// <summary>At least the sum of the weights.</summary>
    public double Total { get; private set; }

    /// <summary>False when the weights are out of the range of doubles.</summary>
    /// <param name="free">The free items.</param>
    /// <param name="weights">A positive weight for each.</param>
    /// <param name="reciprocals">Room for their reciprocals, which are left there.</param>
    /// <param name="triangles">The arithmetic.</param>
    public bool TryEnclose(FreeSpins free, ReadOnlySpan<double> weights, Span<double> reciprocals, Triangles triangles)
    {
        Doubles.Invert(reciprocals, weights);
        Total = Doubles.SumOfMagnitudes(weights) * (1 + (weights.Length + 2) * Rounding.Step);
        free.Gram(Root, reciprocals);
        foreach (FreeBlock block in free.Blocks)
        {
            // By Cauchy and Schwarz, the errors of the sums and of the factorization in entry (i, j) are within a multiple of
            // √(MᵢᵢMⱼⱼ). Such a matrix is below the rank times that multiple of the diagonal (as in Rump, "Verification of positive
            // definiteness", 2006). So with that added first, the factor that comes out is wide enough. No thin axis is lost.
            int rank = block.Source.Forms;
            double widening = Math.Max(LeastWidening, rank * (block.Count + rank + 6.0) * Rounding.Step);
            Matrix gram = block.Of(Root);
            for (int i = 0; i < rank; i++)
            {
                gram[i, i] = gram[i, i] * (1 + widening) + Rounding.Floor;
                Lengths[block.Source.FirstForm + i] = Math.Sqrt(gram[i, i]) * Rounding.Up;
            }

            if (!triangles.TryFactor(gram))
                return false;
        }

        return double.IsFinite(Total);
    }

    /// <summary>target = Rᵀ × matrix.</summary>
    public void Transform(Matrix target, Matrix matrix, FreeSpins free, MatrixKernels kernels)
    {
        foreach (FreeBlock block in free.Blocks)
        {
            (int first, int count) = (block.Source.FirstForm, block.Source.Forms);
            kernels.Multiply(target.RowSlice(first, count), block.Of(Root), matrix.RowSlice(first, count), Pattern.Upper);
        }
    }
}
