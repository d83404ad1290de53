using System.Numerics;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Geometry;

/// <summary>
/// Coordinates in which a block's zonotope is about round. An item's <em>true image</em> is M × S × b, where b is its
/// column of the exact basis, S scales by powers of two, and M is a lower triangular matrix of doubles with a positive
/// diagonal. M need not be accurate: whatever it is, it defines the coordinates. If the forms are nearly dependent, so
/// that M would amplify rounding, they are first made orthogonal in exact arithmetic. A form with an axis of its own is only scaled,
/// and is mixed into no other coordinate.
/// </summary>
internal sealed class RoundBasis
{
    private const double LargestAmplification = 1024;

    // An own axis is stretched by at most this many binary places, so that no image is near overflow.
    private const int MostStretch = 60;

    private readonly int _dimension;
    private readonly OwnAxes _ownAxes;
    private readonly int[] _exponents;
    private readonly Ball[][]? _inverse;

    // When the forms were made orthogonal: row i writes vector i of the given basis in terms of the orthogonal ones.
    private readonly Rational[][]? _mixing;

    public RoundBasis(IReadOnlyList<IntegerVector> basis, OwnAxes ownAxes, StopSignal stop)
    {
        (_dimension, _ownAxes) = (basis.Count, ownAxes);
        Rows = GC.AllocateUninitializedArray<double>(checked(basis[0].Length * (_dimension + 1)));
        Load(basis, stop);
        bool isWhitened = _dimension <= TermMerger.LargestRank;
        Matrix = isWhitened ? Whiten() : null;
        if (isWhitened && Matrix is null)
        {
            (basis, _mixing) = Orthogonalize(basis, stop);
            Load(basis, stop);
            Matrix = Whiten();
        }

        _exponents = [.. basis.Select(vector => vector.BitLength)];
        _inverse = Matrix is null ? null : Invert(Matrix);
        stop.ThrowIfSet();
        Transform();
    }

    /// <summary>
    /// For each item, its computed image and then its mass. No coordinate of the computed image is larger than the mass,
    /// and none is further from the true image than <see cref="ItemError"/> times the mass.
    /// </summary>
    public double[] Rows { get; }

    /// <summary>M, by rows. Null for the identity, which serves when the rank is too high for any search.</summary>
    public double[][]? Matrix { get; }

    /// <summary>Two roundings to load an entry, and one per term of a row of M.</summary>
    public static double ItemError(int dimension) => (dimension + 2) * Rounding.Step;

    /// <summary>The vector f for which 2⁻ᵉˣᵖᵒⁿᵉⁿᵗ times a form's weight of any item is ⟨f, the item's true image⟩.</summary>
    public Ball[] Direction(Combination form, int exponent)
    {
        var direction = new Ball[_dimension];
        for (int i = 0; i < _dimension; i++)
        {
            Rational share = _mixing is null
                ? form[i]
                : Exact.Sum(Enumerable.Range(i, _dimension - i), k => _mixing[k][i] * form[k]);
            Ball scaled = Enclose(share.Numerator, share.Denominator * form.Denominator, _exponents[i] - exponent);
            if (_inverse is null)
                direction[i] = scaled;
            for (int k = 0; _inverse is not null && k <= i; k++)
                direction[k] = direction[k].Plus(scaled * _inverse[i][k]);
        }

        return direction;
    }

    /// <summary>A ball that holds numerator / denominator × 2^exponent.</summary>
    public static Ball Enclose(BigInteger numerator, BigInteger denominator, int exponent)
    {
        double nearest = Exact.ToDouble(numerator, denominator, exponent);
        return new Ball(nearest, Rounding.Step * Math.Abs(nearest) + Rounding.Floor);
    }

    /// <summary>Balls that hold the exact inverse of a lower triangular matrix, by forward substitution.</summary>
    public static Ball[][] Invert(double[][] matrix)
    {
        var inverse = new Ball[matrix.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            var reciprocal = new Ball(1 / matrix[i][i], Rounding.Step / matrix[i][i]);
            inverse[i] = new Ball[i + 1];
            inverse[i][i] = reciprocal;
            for (int j = 0; j < i; j++)
            {
                Ball sum = default;
                for (int k = j; k < i; k++)
                    sum = sum.Plus(new Ball(-matrix[i][k], 0) * inverse[k][j]);
                inverse[i][j] = sum * reciprocal;
            }
        }

        return inverse;
    }

    private bool MayMix(int first, int second) => !_ownAxes.Has(first) && !_ownAxes.Has(second);

    private (IntegerVector[] Orthogonal, Rational[][] Mixing) Orthogonalize(IReadOnlyList<IntegerVector> basis, StopSignal stop)
    {
        var orthogonal = new IntegerVector[basis.Count];
        var squares = new BigInteger[basis.Count];
        var mixing = new Rational[basis.Count][];
        for (int i = 0; i < basis.Count; i++)
        {
            stop.ThrowIfSet();
            Rational ShareOf(int k) => MayMix(i, k) ? Exact.Ratio(IntegerVector.Dot(basis[i], orthogonal[k]), squares[k]) : 0;
            Rational[] shares = Array.ConvertAll(Indices.Below(i), ShareOf);
            BigInteger common = shares.Aggregate(BigInteger.One, (multiple, share) => Exact.Lcm(multiple, share.Denominator));
            var rest = IntegerVector.Combine(
                [basis[i], .. orthogonal[..i]], [common, .. shares.Select(share => -share.Numerator * (common / share.Denominator))]);
            BigInteger divisor = rest.Gcd(0);
            orthogonal[i] = rest.DividedBy(divisor);
            squares[i] = IntegerVector.Dot(orthogonal[i], orthogonal[i]);
            mixing[i] = [.. shares, Exact.Ratio(divisor, common)];
        }

        return (orthogonal, mixing);
    }

    private void Load(IReadOnlyList<IntegerVector> basis, StopSignal stop)
    {
        for (int i = 0; i < _dimension; i++)
        {
            stop.ThrowIfSet();
            IntegerVector vector = basis[i];
            ReadOnlySpan<long> small = vector.Small;
            double scale = Math.ScaleB(1, -vector.BitLength);
            for (int item = 0; item < small.Length; item++)
                Rows[item * (_dimension + 1) + i] = small[item] * scale;
            for (int item = small.Length; item < vector.Length; item++)
                Rows[item * (_dimension + 1) + i] = Approximate.Scaled(vector[item], -vector.BitLength);
        }
    }

    /// <summary>The inverse of the Gram matrix's Cholesky factor, or null when it would amplify rounding too much.</summary>
    private double[][]? Whiten()
    {
        double[][] gram = Array.ConvertAll(Indices.Below(_dimension), i => new double[i + 1]);
        for (int start = 0; start < Rows.Length; start += _dimension + 1)
        {
            for (int i = 0; i < gram.Length; i++)
            {
                Span<double> sums = gram[i];
                ReadOnlySpan<double> row = Rows.AsSpan(start, sums.Length);
                for (int k = 0; k < sums.Length; k++)
                    sums[k] += row[^1] * row[k];
            }
        }

        double[][] matrix = new double[_dimension][];
        for (int i = 0; i < _dimension; i++)
        {
            double[] row = matrix[i] = new double[i + 1];
            if (_ownAxes.Has(i))
            {
                row[i] = OwnScale(i);
                continue;
            }

            double square = gram[i][i];
            row[i] = 1;
            for (int k = 0; k < i; k++)
            {
                double share = MayMix(i, k) ? LoopingKernel.Dot(matrix[k], gram[i]) : 0;
                LoopingKernel.AddScaled(row.AsSpan(0, k + 1), -share, matrix[k], row);
                square -= share * share;
            }

            LoopingKernel.Scale(1 / Math.Sqrt(square), row, row);
            double amplification = 0;
            for (int k = 0; k <= i; k++)
                amplification += Math.Abs(row[k]) * Math.Sqrt(gram[k][k]);
            if (!(amplification < LargestAmplification))
                return null;
        }

        return matrix;
    }

    // Makes a typical entry, by the mean of their exponents, as large as one of a whitened coordinate. The largest would mislead.
    private double OwnScale(int axis)
    {
        long exponents = 0, count = 0;
        for (int place = axis; place < Rows.Length; place += _dimension + 1)
        {
            if (Rows[place] != 0)
                (exponents, count) = (exponents + Math.ILogB(Rows[place]), count + 1);
        }

        int stretch = (int)Math.Min(MostStretch, -exponents / count);
        return Math.ScaleB(1 / Math.Sqrt(Rows.Length / (_dimension + 1)), stretch);
    }

    private void Transform()
    {
        for (int start = 0; start < Rows.Length; start += _dimension + 1)
        {
            Span<double> row = Rows.AsSpan(start, _dimension + 1);
            double mass = Rounding.LeastMass;
            for (int i = _dimension - 1; i >= 0; i--)
            {
                double sum = Matrix is null ? row[i] : 0, magnitude = Math.Abs(sum);
                ReadOnlySpan<double> weights = Matrix?[i];
                for (int k = 0; k < weights.Length; k++)
                {
                    sum += weights[k] * row[k];
                    magnitude += Math.Abs(weights[k] * row[k]);
                }

                row[i] = sum;
                mass = Math.Max(mass, magnitude);
            }

            row[_dimension] = mass;
        }
    }
}
