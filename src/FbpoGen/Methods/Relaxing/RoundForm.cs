using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// The Lagrangian in the coordinates y in which the ellipsoid is the ball |y|² ≤ T. There f ≤ Constant + 2⟨β, y⟩ + yᵀSy, with
/// β = Rᵀb and S = RᵀQR. One instance serves one thread.
/// </summary>
internal sealed class RoundForm(int forms, MatrixKernels kernels)
{
    private readonly Matrix _transposed = new(forms, forms);
    private double _total;

    /// <summary>RᵀQ.</summary>
    public Matrix Half { get; } = new(forms, forms);

    /// <summary>S. The bound holds for the symmetric matrix that has its upper triangle.</summary>
    public Matrix Square { get; } = new(forms, forms);

    /// <summary>β.</summary>
    public double[] Linear { get; } = new double[forms];

    /// <summary>It includes <see cref="Error"/>.</summary>
    public double Constant { get; private set; }

    /// <summary>All that has been added for rounding so far.</summary>
    public double Error { get; private set; }

    public void Load(Lagrangian lagrangian, Ellipsoid ellipsoid, FreeSpins free)
    {
        ellipsoid.Transform(Half, lagrangian.Square, free, kernels);
        Half.TransposeTo(_transposed);
        ellipsoid.Transform(Square, _transposed, free, kernels);
        kernels.Apply(Linear, ellipsoid.Root, lagrangian.Linear);

        // With ρ the lengths of R's rows, |R||y| is at most ρ√T in each coordinate. So on the ball, the rounding of S and β moves the
        // form by at most a multiple of T ρᵀ|Q|ρ and of 2√T ρᵀ|b|.
        double[] lengths = ellipsoid.Lengths;
        double squareSize = 0;
        for (int i = 0; i < forms; i++)
            squareSize += lengths[i] * Doubles.DotOfMagnitudes(lagrangian.Square[i], lengths);
        _total = ellipsoid.Total;
        double size = _total * squareSize + 2 * Math.Sqrt(_total) * Doubles.DotOfMagnitudes(lagrangian.Linear, lengths);
        double error = (2 * forms + 4) * Rounding.Step * size;
        (Constant, Error) = (lagrangian.Constant + error, lagrangian.Error + error);
    }

    /// <summary>Writes Lᵀ, where LLᵀ = σI − S. False when that is not positive definite.</summary>
    public bool TryFactor(double scale, Matrix factor, Triangles triangles)
    {
        for (int i = 0; i < forms; i++)
        {
            Doubles.Scale(factor[i], Square[i], -1);
            factor[i, i] += scale;
        }

        return triangles.TryFactor(factor);
    }

    /// <summary>
    /// Proves a bound U with the weights times a scale σ. It adds σ(T − |y|²) ≥ 0 and completes the square: with LLᵀ = σI − S and
    /// Lw = β, every selection in the ranges has f ≤ U − |Lᵀy − w|² − σ(T − |y|²).
    /// </summary>
    /// <param name="scale">σ.</param>
    /// <param name="factor">Receives Lᵀ.</param>
    /// <param name="pull">Receives w.</param>
    /// <param name="triangles">The arithmetic.</param>
    /// <returns>Null when σI − S is not positive definite.</returns>
    public Certificate? Certify(double scale, Matrix factor, Span<double> pull, Triangles triangles)
    {
        if (!TryFactor(scale, factor, triangles))
            return null;
        double trace = 0;
        for (int i = 0; i < forms; i++)
            trace += scale - Square[i, i];
        Linear.CopyTo(pull);
        Triangles.SolveTransposed(factor, pull);

        // The factor and w are exact for a matrix and a vector nearby. The differences are within a multiple of ‖L‖² and of ‖L‖‖w‖,
        // in the Frobenius norm, whose square is the trace. On the ball they too only move the constant.
        double norm = Math.Sqrt(trace) * Rounding.Up, gain = Doubles.Dot(pull, pull), radius = Math.Sqrt(_total);
        double size = norm * radius * (norm * radius + 2 * Math.Sqrt(gain)) + gain + scale * _total;
        double error = (forms + 4) * Rounding.Step * size + 4 * Rounding.Step * Math.Abs(Constant);
        double bound = Constant + scale * _total + gain + error;
        return double.IsFinite(bound) ? new Certificate(bound, Error + error, scale, norm) : null;
    }
}

/// <summary>What <see cref="RoundForm.Certify"/> has proved.</summary>
/// <param name="Bound">U.</param>
/// <param name="Error">How much of it is there for rounding, and for what the image leaves out.</param>
/// <param name="Scale">σ.</param>
/// <param name="FactorNorm">At least the Frobenius norm of L.</param>
internal readonly record struct Certificate(double Bound, double Error, double Scale, double FactorNorm);
