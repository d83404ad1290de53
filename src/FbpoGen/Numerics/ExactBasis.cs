using System.Numerics;

namespace FbpoGen.Numerics;

/// <summary>
/// Grows a basis from integer vectors by fraction-free elimination. Only the square block at the pivot positions is
/// eliminated, so an independent vector usually costs rank² steps, and a dependent one length × rank.
/// </summary>
internal sealed class ExactBasis
{
    private readonly List<IntegerVector> _vectors = [];
    private readonly List<int> _pivots = [];

    // With A[i][j] = _vectors[i][_pivots[j]], A × _adjugate = _determinant × I.
    private BigInteger[][] _adjugate = [];
    private BigInteger _determinant = 1;

    public IReadOnlyList<IntegerVector> Vectors => _vectors;

    public int Rank => _vectors.Count;

    /// <summary>Writes a vector in terms of the basis, which it joins first if it is independent.</summary>
    public Combination Add(IntegerVector vector)
    {
        int rank = Rank;
        var scales = new BigInteger[rank];
        for (int j = 0; j < rank; j++)
        {
            BigInteger entry = vector[_pivots[j]];
            for (int i = 0; i < rank && !entry.IsZero; i++)
                scales[i] += entry * _adjugate[j][i];
        }

        Combination candidate = Combination.InLowestTerms(scales, _determinant);
        int mismatch = FirstMismatch(vector, candidate);
        if (mismatch < 0)
            return candidate;

        Extend(vector, mismatch, scales);
        var unit = new BigInteger[rank + 1];
        unit[rank] = 1;
        return new Combination(unit, 1);
    }

    private int FirstMismatch(IntegerVector vector, Combination combination)
    {
        int bits = vector.BitLength + IntegerVector.BitLengthOf(combination.Denominator);
        bool small = vector.IsSmall;
        for (int i = 0; i < Rank; i++)
        {
            bits = Math.Max(bits, _vectors[i].BitLength + IntegerVector.BitLengthOf(combination.Numerators[i]));
            small &= _vectors[i].IsSmall;
        }

        if (small && vector.Length > 32 && bits + IntegerVector.BitLengthOf(Rank) < 127)
            return FirstSmallMismatch(vector.Small, combination);
        for (int k = 0; k < vector.Length; k++)
        {
            if (!Residual(vector, k, combination.Numerators, combination.Denominator).IsZero)
                return k;
        }

        return -1;
    }

    private int FirstSmallMismatch(ReadOnlySpan<long> vector, Combination combination)
    {
        Int128[] scales = Array.ConvertAll(combination.Numerators, scale => (Int128)scale);
        var denominator = (Int128)combination.Denominator;
        for (int k = 0; k < vector.Length; k++)
        {
            Int128 residual = denominator * vector[k];
            for (int i = 0; i < scales.Length; i++)
                residual -= scales[i] * _vectors[i].Small[k];
            if (residual != 0)
                return k;
        }

        return -1;
    }

    private BigInteger Residual(IntegerVector vector, int position, BigInteger[] scales, BigInteger denominator)
    {
        BigInteger residual = denominator * vector[position];
        for (int i = 0; i < scales.Length; i++)
            residual -= scales[i] * _vectors[i][position];
        return residual;
    }

    // The bordering formula for the adjugate. Its division is exact, by Sylvester's identity.
    private void Extend(IntegerVector vector, int pivot, BigInteger[] scales)
    {
        int rank = Rank;
        BigInteger determinant = Residual(vector, pivot, scales, _determinant);
        var adjugate = new BigInteger[rank + 1][];
        adjugate[rank] = new BigInteger[rank + 1];
        for (int j = 0; j < rank; j++)
        {
            BigInteger border = 0;
            for (int i = 0; i < rank; i++)
                border += _adjugate[j][i] * _vectors[i][pivot];
            adjugate[j] = new BigInteger[rank + 1];
            for (int i = 0; i < rank; i++)
                adjugate[j][i] = (determinant * _adjugate[j][i] + border * scales[i]) / _determinant;
            (adjugate[j][rank], adjugate[rank][j]) = (-border, -scales[j]);
        }

        adjugate[rank][rank] = _determinant;
        (_adjugate, _determinant) = (adjugate, determinant);
        _vectors.Add(vector);
        _pivots.Add(pivot);
    }
}

/// <summary>Σ Numerators[i] × basis[i] / Denominator. Basis vectors that joined later have the factor zero.</summary>
internal sealed record Combination(BigInteger[] Numerators, BigInteger Denominator)
{
    public BigInteger this[int index] => index < Numerators.Length ? Numerators[index] : BigInteger.Zero;

    /// <summary>Cancels common factors, and makes the denominator positive.</summary>
    public static Combination InLowestTerms(BigInteger[] numerators, BigInteger denominator)
    {
        BigInteger divisor = denominator;
        foreach (BigInteger numerator in numerators)
            divisor = BigInteger.GreatestCommonDivisor(divisor, numerator);
        divisor = BigInteger.Abs(divisor) * denominator.Sign;
        return new Combination(Array.ConvertAll(numerators, numerator => numerator / divisor), denominator / divisor);
    }
}
