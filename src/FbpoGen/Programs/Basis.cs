using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Programs;

/// <summary>
/// Some rows of a program that are held at an end of their range, and as many basic columns, whose values follow from that. Rows that
/// are not held cost nothing here. In the arguments, a column is its index j, and a row's sum is the complement ~i of its index.
/// </summary>
internal sealed class Basis(LinearProgram program)
{
    /// <summary>The most rows that can be held. The inverse is dense, so each step costs the square of their number.</summary>
    public const int MostRows = 1500;

    // A smaller pivot, beside the largest entry of its column, is taken for zero.
    private const double LeastPivot = 1e-9;

    private readonly List<int> _rows = [], _columns = [];

    // Entry [p][q] is how basic column p moves with the sum of held row q.
    private double[][] _inverse = [];
    private Scratch _column, _shares, _square, _slopes;

    public int Size => _rows.Count;

    public ReadOnlySpan<int> Rows => CollectionsMarshal.AsSpan(_rows);

    public ReadOnlySpan<int> Columns => CollectionsMarshal.AsSpan(_columns);

    public Span<double> InverseRow(int place) => _inverse[place].AsSpan(0, Size);

    /// <summary>Holds as many of some rows as can be paired with some columns.</summary>
    public void Start(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        _rows.Clear();
        _columns.Clear();
        int width = columns.Length;
        Span<double> square = _square.Take<double>((rows.Length + 1) * width), sizes = square[(rows.Length * width)..];
        sizes.Clear();
        for (int i = 0; i < rows.Length; i++)
        {
            for (int c = 0; c < width; c++)
                sizes[c] = Math.Max(sizes[c], Math.Abs(square[i * width + c] = program.Entry(rows[i], columns[c])));
        }

        for (int i = 0; i < rows.Length && Size < MostRows; i++)
        {
            // The rows that are held so far have been moved to the top of the square.
            Span<double> shares = Express(~rows[i]), slopes = _slopes.Take<double>(width), own = square.Slice(i * width, width);
            own.CopyTo(slopes);
            for (int q = 0; q < Size; q++)
            {
                if (shares[q] != 0)
                    Doubles.AddScaled(slopes, square.Slice(q * width, width), -shares[q]);
            }

            if (Pivot(slopes, sizes) is not { } pivot)
                continue;
            own.CopyTo(square[(Size * width)..]);
            sizes[pivot] = double.PositiveInfinity;
            Exchange(~rows[i], columns[pivot], shares, slopes[pivot]);
        }
    }

    /// <summary>How a basic column, or a row that is not held, moves with each held row. It is valid until the next call.</summary>
    public Span<double> Express(int variable)
    {
        Span<double> shares = _shares.Take<double>(Size);
        if (variable >= 0)
        {
            InverseRow(Columns.IndexOf(variable)).CopyTo(shares);
            return shares;
        }

        shares.Clear();
        for (int p = 0; p < Size; p++)
        {
            if (program.Entry(~variable, _columns[p]) is not 0 and double entry)
                Doubles.AddScaled(shares, InverseRow(p), entry);
        }

        return shares;
    }

    /// <summary>Holds one variable at an end, and lets another follow in its place.</summary>
    /// <param name="held">A basic column, or a row that was not held.</param>
    /// <param name="freed">A column that was not basic, or a row that was held.</param>
    /// <param name="shares">What <see cref="Express"/> gave for the first.</param>
    /// <param name="slope">How the first moves with the second.</param>
    public void Exchange(int held, int freed, ReadOnlySpan<double> shares, double slope)
    {
        if (freed >= 0)
            FreeColumn(held, freed, shares, slope);
        else
            FreeRow(held, Rows.IndexOf(~freed), shares);
    }

    private static int? Pivot(ReadOnlySpan<double> slopes, ReadOnlySpan<double> sizes)
    {
        (int? best, double largest) = (null, LeastPivot);
        for (int c = 0; c < slopes.Length; c++)
            (best, largest) = Math.Abs(slopes[c]) > largest * sizes[c] ? (c, Math.Abs(slopes[c]) / sizes[c]) : (best, largest);
        return best;
    }

    private void FreeColumn(int held, int column, ReadOnlySpan<double> shares, double slope)
    {
        int size = Size;
        Span<double> entries = _column.Take<double>(size);
        for (int q = 0; q < size; q++)
            entries[q] = program.Entry(_rows[q], column);
        if (held < 0)
            Grow();

        for (int p = 0; p < size; p++)
        {
            double step = Doubles.Dot(entries, _inverse[p]) / slope;
            if (step != 0)
                Doubles.AddScaled(_inverse[p].AsSpan(0, size), shares, step);
            if (held < 0)
                _inverse[p][size] = -step;
        }

        int place = held < 0 ? size : Columns.IndexOf(held);
        Doubles.Scale(_inverse[place].AsSpan(0, size), shares, -1 / slope);
        if (held >= 0)
        {
            _columns[place] = column;
            return;
        }

        _inverse[place][size] = 1 / slope;
        _rows.Add(~held);
        _columns.Add(column);
    }

    private void FreeRow(int held, int place, ReadOnlySpan<double> shares)
    {
        for (int p = 0; p < Size; p++)
        {
            double step = _inverse[p][place] / shares[place];
            if (step != 0)
                Doubles.AddScaled(InverseRow(p), shares, -step);
            _inverse[p][place] = step;
        }

        if (held < 0)
        {
            _rows[place] = ~held;
            return;
        }

        // The last row and the last column take the two places that fall empty.
        (int last, int empty) = (Size - 1, Columns.IndexOf(held));
        (_inverse[empty], _inverse[last]) = (_inverse[last], _inverse[empty]);
        for (int p = 0; p < last; p++)
            _inverse[p][place] = _inverse[p][last];
        (_rows[place], _columns[empty]) = (_rows[last], _columns[last]);
        _rows.RemoveAt(last);
        _columns.RemoveAt(last);
    }

    private void Grow()
    {
        if (Size < _inverse.Length)
            return;
        int capacity = Math.Min(MostRows, Math.Max(8, 2 * Size));
        Array.Resize(ref _inverse, capacity);
        for (int p = 0; p < capacity; p++)
            Array.Resize(ref _inverse[p], capacity);
    }
}
