using System.Numerics;

namespace FbpoGen.Numerics;

/// <summary>
/// Grows a basis from integer vectors by fraction-free elimination. Only the square block at the pivot positions is
/// eliminated, and only once some vector may be dependent. Such a vector costs length × rank steps.
/// </summary>
internal sealed class ExactBasis
{
    private readonly List<IntegerVector> _vectors = [];
    private readonly List<int> _pivots = [];
    private readonly ResidueBasis _residues = new();

    // With A[i][j] = _vectors[i][_pivots[j]] over the vectors that are eliminated so far, A × _adjugate = _determinant × I.
    private BigInteger[][] _adjugate = [];
    private BigInteger _determinant = 1;

    public IReadOnlyList<IntegerVector> Vectors => _vectors;

    public int Rank => _vectors.Count;

    /// <summary>Writes a vector in terms of the basis, which it joins first if it is independent.</summary>
    public Combination Add(IntegerVector vector)
    {
        // The residues prove nothing once they have missed a vector of the basis.
        int pivot = _residues.Rank == Rank ? _residues.TryAdd(vector) : -1;
        if (pivot < 0)
        {
            while (_adjugate.Length < Rank)
                EliminateNext();
            Combination candidate = Combination.InLowestTerms(ScalesOf(vector), _determinant);
            pivot = FirstMismatch(vector, candidate);
            if (pivot < 0)
                return candidate;
        }

        _vectors.Add(vector);
        _pivots.Add(pivot);
        return Combination.Unit(Rank - 1);
    }

    // The multiples of the eliminated vectors that add up to the determinant times this one, at their pivots.
    private BigInteger[] ScalesOf(IntegerVector vector)
    {
        var scales = new BigInteger[_adjugate.Length];
        for (int j = 0; j < scales.Length; j++)
        {
            BigInteger entry = vector[_pivots[j]];
            for (int i = 0; i < scales.Length && !entry.IsZero; i++)
                scales[i] += entry * _adjugate[j][i];
        }

        return scales;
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
    private void EliminateNext()
    {
        int rank = _adjugate.Length, pivot = _pivots[rank];
        BigInteger[] scales = ScalesOf(_vectors[rank]);
        BigInteger determinant = Residual(_vectors[rank], pivot, scales, _determinant);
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
    }
}

/// <summary>Σ Numerators[i] × basis[i] / Denominator. Basis vectors that joined later have the factor zero.</summary>
internal sealed record Combination(BigInteger[] Numerators, BigInteger Denominator)
{
    public BigInteger this[int index] => index < Numerators.Length ? Numerators[index] : BigInteger.Zero;

    /// <summary>The basis vector with this index.</summary>
    public static Combination Unit(int index)
    {
        var numerators = new BigInteger[index + 1];
        numerators[index] = 1;
        return new Combination(numerators, 1);
    }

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
