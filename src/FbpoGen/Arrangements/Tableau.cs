using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Arrangements;

/// <summary>
/// Answers questions of sign about an <see cref="ExactTableau"/>, in floating point where that is proved to be enough.
/// Each entry is within one common error of the exact entry times a positive scale for its row and one for its column.
/// No sign that is asked for depends on those scales.
/// </summary>
internal sealed class Tableau
{
    // Twice the unit roundoff, and a factor that covers the roundings made in working out a bound.
    private const double Ulp = 1.0 / (1L << 52), Slack = 1 + 16 * Ulp;

    // Two products of integers up to 2²⁶, and their difference, are exact.
    private const int ExactBits = 26;

    // Magnitudes are kept between these, so nothing overflows, and what underflow loses is far below Tiny.
    private const double Smallest = 1e-60, Largest = 1e60, Tiny = 1e-200;

    // Past this relative error the filter would fail so often that rounding the exact rows afresh is cheaper.
    private const double WorstError = 1e-7;

    private readonly double[] _entries;
    private readonly int _count, _width;
    private readonly ExactTableau _exact;
    private readonly Tableau? _parent;
    private readonly WalkHost? _host;
    private double _error, _magnitude;

    // When the entries are the exact tableau's own and have at most ExactBits bits: the basis's absolute determinant. Else 0.
    private double _determinant;

    public Tableau(IReadOnlyList<IntegerVector> coordinates, int count)
    {
        (_count, _width, _exact) = (count, coordinates.Count, new ExactTableau(coordinates));
        _entries = new double[checked(_count * _width)];
        if (coordinates.Any(coordinate => coordinate.BitLength > ExactBits))
        {
            RoundExactRows();
            return;
        }

        for (int j = 0; j < _width; j++)
        {
            ReadOnlySpan<long> coordinate = coordinates[j].Small;
            for (int row = 0; row < count; row++)
                _entries[row * _width + j] = coordinate[row];
        }

        (_determinant, _magnitude) = (1, MagnitudeOf(_entries));
    }

    /// <summary>Room for a tableau that is one <see cref="Pivot"/> away from <paramref name="parent"/>.</summary>
    public Tableau(Tableau parent, WalkHost host)
    {
        (_count, _width, _parent, _host) = (parent._count, parent._width, parent, host);
        _exact = new ExactTableau(parent._exact, host);
        _entries = new double[parent._entries.Length];
    }

    /// <summary>A value that may steer, but decides nothing.</summary>
    public double Estimate(int row, int column) => _entries[row * _width + column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sign(int row, int column)
    {
        double entry = Estimate(row, column);
        return Math.Abs(entry) > _error || _error == 0 ? SignOf(entry) : _exact.Row(row)[column].Sign;
    }

    /// <summary>The sign of [row, column] × [other, otherColumn] − [row, otherColumn] × [other, column].</summary>
    public int CrossSign(int row, int other, int column, int otherColumn)
    {
        double a = Estimate(row, column), b = Estimate(row, otherColumn);
        double c = Estimate(other, column), d = Estimate(other, otherColumn);
        double cross = a * d - b * c;
        if (_determinant != 0)
            return SignOf(cross);

        // With inputs off by e, ad is off by e(|a| + |d| + e), and likewise bc. The products and their difference each
        // round by half an ulp of at most |ad| + |bc|.
        double inherited = _error * (Math.Abs(a) + Math.Abs(b) + Math.Abs(c) + Math.Abs(d) + 2 * _error);
        double rounding = Ulp * (Math.Abs(a * d) + Math.Abs(b * c));
        return Math.Abs(cross) > (inherited + rounding) * Slack + Tiny
            ? SignOf(cross)
            : _exact.CrossSign(row, other, column, otherColumn);
    }

    /// <summary>One of the columns in which the row is not zero, the largest if that can be told. −1 when there is none.</summary>
    public int PivotColumn(int row, ReadOnlySpan<int> columns)
    {
        (int best, double largest) = (-1, _error);
        foreach (int column in columns)
        {
            if (Math.Abs(Estimate(row, column)) > largest)
                (best, largest) = (column, Math.Abs(Estimate(row, column)));
        }

        for (int i = 0; best < 0 && _error != 0 && i < columns.Length; i++)
            best = Sign(row, columns[i]) != 0 ? columns[i] : -1;
        return best;
    }

    /// <summary>Becomes the parent's tableau with a normal exchanged into the basis. A stopped host leaves it unusable.</summary>
    public void Pivot(int row, int column)
    {
        Tableau from = _parent!;
        _exact.Pivot(row, column);
        ReadOnlySpan<double> pivot = from._entries.AsSpan(row * _width, _width);
        double size = MagnitudeOf(pivot), error = from._error;
        if (size < Smallest || error > WorstError * size)
        {
            RoundExactRows();
            return;
        }

        int sign = from.Sign(row, column);
        double divisor = from._determinant != 0 ? from._determinant : size;
        _host!.Eliminate(from._entries, pivot, column, sign * divisor, _entries);
        for (int at = column; at < _entries.Length; at += _width)
            _entries[at] = sign * from._entries[at];
        _host.Spend(2L * _entries.Length);
        _magnitude = MagnitudeOf(_entries);
        if (from._determinant != 0)
        {
            (_error, _determinant) = (0, _magnitude <= 1 << ExactBits ? Math.Abs(pivot[column]) : 0);
            return;
        }

        // Each of two products is off by e(magnitude + size + e). Three roundings in a row, on at most 2 × magnitude × size,
        // add 3 ulps of magnitude × size. The divisor is a scale, so it has no error. The pivot column keeps its error of e.
        double inherited = 2 * error * (from._magnitude + size + error) / size;
        double rounding = 3 * Ulp * from._magnitude;
        (_error, _determinant) = ((inherited + rounding) * Slack + Tiny, 0);
        if (_error > WorstError * _magnitude || _magnitude is < Smallest or > Largest)
            RoundExactRows();
    }

    private static int SignOf(double value) => (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);

    // Magnitudes are ordered as their bit patterns are, and integers compare without regard to NaN.
    private static double MagnitudeOf(ReadOnlySpan<double> entries)
    {
        long largest = 0;
        foreach (double entry in entries)
        {
            long excess = (BitConverter.DoubleToInt64Bits(entry) & long.MaxValue) - largest;
            largest += excess & ~(excess >> 63);
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    // Scales each column and then each row by a power of two, to at most 1.
    private void RoundExactRows()
    {
        int[] columnBits = new int[_width];
        for (int row = 0; row < _count && _host?.IsStopped != true; row++)
        {
            BigInteger[] entries = _exact.Row(row);
            for (int j = 0; j < _width; j++)
                columnBits[j] = Math.Max(columnBits[j], IntegerVector.BitLengthOf(entries[j]));
        }

        for (int row = 0; row < _count && _host?.Spend(100 * _width) != false; row++)
        {
            BigInteger[] entries = _exact.Row(row);
            int rowBits = int.MinValue / 2;
            for (int j = 0; j < _width; j++)
                rowBits = entries[j].IsZero ? rowBits : Math.Max(rowBits, IntegerVector.BitLengthOf(entries[j]) - columnBits[j]);
            for (int j = 0; j < _width; j++)
                _entries[row * _width + j] = Approximate.Scaled(entries[j], -rowBits - columnBits[j]);
        }

        (_error, _magnitude, _determinant) = (Ulp, 1, 0);
    }
}
