using System.Numerics;

namespace FbpoGen.Numerics;

/// <summary>
/// Nearly orthogonal vectors with the same whole-number combinations as some independent ones. This is the reduction of Lenstra,
/// Lenstra and Lovász, in de Weger's form, which keeps every quantity an integer.
/// </summary>
internal sealed class LatticeBasis
{
    // Entry k is the Gram determinant of the first k vectors.
    private readonly BigInteger[] _volumes;

    // Entry [k][j] is vector k's Gram-Schmidt coefficient on vector j, times volume j + 1.
    private readonly BigInteger[][] _overlaps;

    // Row k of the first has reduced vector k in terms of the given ones. Row k of the second has its share in each given one.
    private readonly BigInteger[][] _fromGiven, _inGiven;

    /// <param name="given">The independent vectors.</param>
    /// <param name="poll">Called between steps, so that it can throw.</param>
    public LatticeBasis(IReadOnlyList<IntegerVector> given, Action poll)
    {
        int rank = given.Count;
        BigInteger[] UnitRow(int k) => Array.ConvertAll(Indices.Below(rank), i => i == k ? BigInteger.One : BigInteger.Zero);
        _fromGiven = Array.ConvertAll(Indices.Below(rank), UnitRow);
        _inGiven = Array.ConvertAll(Indices.Below(rank), UnitRow);
        _overlaps = Array.ConvertAll(Indices.Below(rank), k => new BigInteger[k]);
        _volumes = new BigInteger[rank + 1];
        _volumes[0] = 1;
        for (int k = 0; k < rank; k++)
            Orthogonalize(given, k, poll);
        Reduce(poll);
        Vectors = Array.ConvertAll(_fromGiven, scales => IntegerVector.Combine(given, scales));
    }

    public IntegerVector[] Vectors { get; }

    /// <summary>How many times a reduced vector counts in a given one.</summary>
    public BigInteger Share(int reduced, int given) => _inGiven[reduced][given];

    private static void AddScaled(BigInteger[] sum, BigInteger scale, BigInteger[] row)
    {
        for (int i = 0; i < row.Length; i++)
            sum[i] += scale * row[i];
    }

    private void Orthogonalize(IReadOnlyList<IntegerVector> given, int k, Action poll)
    {
        for (int j = 0; j <= k; j++)
        {
            poll();
            BigInteger product = IntegerVector.Dot(given[k], given[j]);
            for (int i = 0; i < j; i++)
                product = (_volumes[i + 1] * product - _overlaps[k][i] * _overlaps[j][i]) / _volumes[i];
            if (j < k)
                _overlaps[k][j] = product;
            else
                _volumes[k + 1] = product;
        }
    }

    private void Reduce(Action poll)
    {
        for (int k = 1; k < _overlaps.Length;)
        {
            poll();
            for (int j = k - 1; j >= 0; j--)
                Shorten(k, j);
            BigInteger overlap = _overlaps[k][k - 1];
            BigInteger swappedVolume = (_volumes[k - 1] * _volumes[k + 1] + overlap * overlap) / _volumes[k];
            if (4 * swappedVolume >= 3 * _volumes[k])
            {
                k++;
                continue;
            }

            SwapWithPrevious(k, swappedVolume);
            k = Math.Max(1, k - 1);
        }
    }

    // Takes from vector k the nearest whole multiple of vector j.
    private void Shorten(int k, int j)
    {
        (BigInteger overlap, BigInteger volume) = (_overlaps[k][j], _volumes[j + 1]);
        BigInteger multiple = (2 * overlap + overlap.Sign * volume) / (2 * volume);
        if (multiple.IsZero)
            return;
        AddScaled(_fromGiven[k], -multiple, _fromGiven[j]);
        AddScaled(_inGiven[j], multiple, _inGiven[k]);
        AddScaled(_overlaps[k], -multiple, _overlaps[j]);
        _overlaps[k][j] -= multiple * volume;
    }

    private void SwapWithPrevious(int k, BigInteger swappedVolume)
    {
        (_fromGiven[k], _fromGiven[k - 1]) = (_fromGiven[k - 1], _fromGiven[k]);
        (_inGiven[k], _inGiven[k - 1]) = (_inGiven[k - 1], _inGiven[k]);
        for (int j = 0; j < k - 1; j++)
            (_overlaps[k][j], _overlaps[k - 1][j]) = (_overlaps[k - 1][j], _overlaps[k][j]);
        BigInteger overlap = _overlaps[k][k - 1];
        foreach (BigInteger[] later in _overlaps[(k + 1)..])
        {
            BigInteger old = later[k];
            later[k] = (_volumes[k + 1] * later[k - 1] - overlap * old) / _volumes[k];
            later[k - 1] = (swappedVolume * old + overlap * later[k]) / _volumes[k + 1];
        }

        _volumes[k] = swappedVolume;
    }
}
