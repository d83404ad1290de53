using FbpoGen.Numerics;

namespace FbpoGen.Matrices;

/// <summary>
/// A symmetric matrix S and a vector β in a basis where S is tridiagonal. Questions about σI − S then take linear time for each
/// shift σ. The answers steer, and prove nothing. One instance serves one thread.
/// </summary>
internal sealed class Tridiagonal(MatrixKernels kernels, int size)
{
    private readonly Matrix _work = new(size, size);
    private readonly double[] _diagonal = new double[size], _above = new double[size], _vector = new double[size];
    private readonly double[] _image = new double[size];

    /// <summary>Reduces the matrix by Householder's reflections.</summary>
    public void Load(Matrix symmetric, ReadOnlySpan<double> vector)
    {
        symmetric.CopyTo(_work);
        vector.CopyTo(_vector);

        // The last row goes first, so that what is left always starts on a cache line.
        for (int last = size - 1; last >= 0; last--)
        {
            _diagonal[last] = _work[last, last];
            Span<double> normal = _work[last][..last];
            double length = Doubles.Norm(normal);
            _above[last] = length > 0 ? -Math.CopySign(length, normal[^1]) : 0;
            if (length > 0)
            {
                normal[^1] -= _above[last];
                Doubles.Scale(normal, normal, 1 / Math.Sqrt(length * Math.Abs(normal[^1])));
                Reflect(normal);
            }
        }
    }

    /// <summary>With H = σI − S: |H⁻¹β|² and the trace of H⁻¹. Null when H is not positive definite.</summary>
    public (double SquaredLength, double Trace)? At(double shift)
    {
        // These are the derivatives in σ of −βᵀH⁻¹β and of log det H, carried along the factorization H = LDLᵀ.
        (double inverse, double pivotRate, double entry, double entryRate) = (0, 0, 0, 0);
        (double squaredLength, double trace) = (0, 0);
        for (int i = 0; i < size; i++)
        {
            double ratio = _above[i] * inverse, pivot = shift - _diagonal[i] - ratio * _above[i];
            if (!(pivot > 0))
                return null;
            entryRate = ratio * (entryRate - entry * pivotRate * inverse);
            entry = _vector[i] + ratio * entry;
            pivotRate = 1 + ratio * ratio * pivotRate;
            inverse = 1 / pivot;
            squaredLength += entry * inverse * (entry * pivotRate * inverse - 2 * entryRate);
            trace += pivotRate * inverse;
        }

        return (squaredLength, trace);
    }

    // The normal has the squared length 2, so the reflection is I − normal × normalᵀ.
    private void Reflect(ReadOnlySpan<double> normal)
    {
        Matrix rest = _work.Corner(normal.Length, normal.Length);
        Span<double> image = _image.AsSpan(0, normal.Length), vector = _vector.AsSpan(0, normal.Length);
        Doubles.AddScaled(vector, normal, -Doubles.Dot(vector, normal));
        kernels.Combine(image, normal, rest);
        Doubles.AddScaled(image, normal, -Doubles.Dot(image, normal) / 2);
        kernels.SubtractSymmetricProduct(rest, normal, image);
    }
}
