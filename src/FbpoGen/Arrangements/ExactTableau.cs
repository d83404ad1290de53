using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Arrangements;

/// <summary>
/// The normals in terms of a basis, times that basis's absolute determinant, so that every entry is a minor of the input.
/// A row is worked out when it is first asked for.
/// </summary>
internal sealed class ExactTableau
{
    private readonly IReadOnlyList<IntegerVector>? _input;
    private readonly ExactTableau? _parent;
    private readonly WalkHost? _host;
    private Dictionary<int, BigInteger[]>? _rows;
    private int _pivotRow, _pivotColumn;

    /// <summary>The input itself. It keeps no rows, so threads can share it.</summary>
    public ExactTableau(IReadOnlyList<IntegerVector> coordinates) => _input = coordinates;

    public ExactTableau(ExactTableau parent, WalkHost host) => (_parent, _host) = (parent, host);

    private BigInteger Determinant => _parent is null ? BigInteger.One : BigInteger.Abs(_parent.Row(_pivotRow)[_pivotColumn]);

    /// <summary>Becomes the parent's tableau with a normal exchanged into the basis.</summary>
    public void Pivot(int row, int column)
    {
        (_pivotRow, _pivotColumn) = (row, column);
        _rows?.Clear();
    }

    public BigInteger[] Row(int row)
    {
        if (_input is not null)
        {
            var entries = new BigInteger[_input.Count];
            for (int j = 0; j < entries.Length; j++)
                entries[j] = _input[j][row];
            return entries;
        }

        _rows ??= [];
        if (!_rows.TryGetValue(row, out BigInteger[]? known))
            _rows[row] = known = Eliminate(_parent!.Row(row), _parent.Row(_pivotRow));
        return known;
    }

    public int CrossSign(int row, int other, int column, int otherColumn)
    {
        BigInteger[] a = Row(row), b = Row(other);
        _host?.Spend(CostOfProduct(a[column]));
        return (a[column] * b[otherColumn]).CompareTo(a[otherColumn] * b[column]);
    }

    private static long CostOfProduct(BigInteger factor) => 200 + factor.GetBitLength() * factor.GetBitLength() / 512;

    // The division is exact, by Sylvester's identity.
    private BigInteger[] Eliminate(BigInteger[] row, BigInteger[] pivot)
    {
        BigInteger lead = pivot[_pivotColumn], entry = row[_pivotColumn], divisor = _parent!.Determinant * lead.Sign;
        var next = new BigInteger[row.Length];
        for (int j = 0; j < next.Length; j++)
            next[j] = j == _pivotColumn ? entry * lead.Sign : (row[j] * lead - entry * pivot[j]) / divisor;
        _host!.Spend(next.Length * CostOfProduct(lead));
        return next;
    }
}
