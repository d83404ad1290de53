using FbpoGen.Geometry;
using FbpoGen.Numerics;

namespace FbpoGen.Matrices;

/// <summary>Which entries of a left factor can be other than zero. The rest must be stored as zeros, and are mostly skipped.</summary>
internal enum Pattern
{
    Full,

    /// <summary>Those on and above the diagonal.</summary>
    Upper,
}

/// <summary>
/// Products of matrices, at one SIMD width. Every entry of a result is one sum of products, in some order and with or without
/// fused multiply-add, so the usual error bound holds for it. No target may overlap a factor.
/// </summary>
internal abstract class MatrixKernels
{
    public static MatrixKernels For(VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => new MatrixKernels<Doubles512>(),
        VectorWidth.Bits256 => new MatrixKernels<Doubles256>(),
        VectorWidth.Bits128 => new MatrixKernels<Doubles128>(),
        _ => new MatrixKernels<ScalarLanes>(),
    };

    /// <summary>target = left × right.</summary>
    public abstract void Multiply(Matrix target, Matrix left, Matrix right, Pattern pattern = Pattern.Full);

    /// <summary>target = leftᵀ × right.</summary>
    public abstract void MultiplyTransposed(Matrix target, Matrix left, Matrix right);

    /// <summary>target = Σ scales[i] × row i.</summary>
    public abstract void Combine(Span<double> target, ReadOnlySpan<double> scales, Matrix rows);

    /// <summary>target[i] = ⟨row i, vector⟩.</summary>
    public abstract void Apply(Span<double> target, Matrix rows, ReadOnlySpan<double> vector);

    /// <summary>Adds Σₖ weights[k] × column k × (column k)ᵀ to the upper triangle of the target.</summary>
    /// <param name="target">A square matrix.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="weights">A weight for each column.</param>
    /// <param name="scratch">As many rows as the columns have. Its width is that of the runs in which they are taken.</param>
    public abstract void AddGram(Matrix target, Matrix columns, ReadOnlySpan<double> weights, Matrix scratch);

    /// <summary>target[k] = (column k)ᵀ × symmetric × column k.</summary>
    /// <param name="target">A number for each column.</param>
    /// <param name="symmetric">Its upper triangle is read, and all of it is overwritten.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="scratch">As for <see cref="AddGram"/>.</param>
    public abstract void QuadraticForms(Span<double> target, Matrix symmetric, Matrix columns, Matrix scratch);

    /// <summary>Subtracts first × secondᵀ and second × firstᵀ from the target.</summary>
    public abstract void SubtractSymmetricProduct(Matrix target, ReadOnlySpan<double> first, ReadOnlySpan<double> second);

    /// <summary>The sum of the amounts by which the values first + times × second are above a threshold, and how many are.</summary>
    public abstract (double Excess, int Count) Above(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, double times, double threshold);
}
