using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Programs;

/// <summary>
/// Maximize a linear function of columns that each lie in a range, where each row's sum must lie in a range too. Everything is
/// scaled to a size of about 1, and every range is finite. One instance serves one thread, for one program after another.
/// </summary>
internal sealed class LinearProgram
{
    /// <summary>The end of a row that has none. No sum reaches it.</summary>
    public const double Far = 4;

    private readonly List<Row> _rows = [];
    private double[] _costs = [], _lower = [], _upper = [], _values = [];
    private int[] _columnOf = [];

    public int Columns { get; private set; }

    public int Rows => _rows.Count;

    /// <summary>The number of entries in all the rows.</summary>
    public int Entries { get; private set; }

    public Span<double> Costs => _costs.AsSpan(0, Columns);

    public Span<double> Lower => _lower.AsSpan(0, Columns);

    public Span<double> Upper => _upper.AsSpan(0, Columns);

    /// <summary>Starts a program with no rows, whose columns are from 0 to 1 and cost nothing.</summary>
    public void Reset(int columns)
    {
        if (columns > _costs.Length)
            (_costs, _lower, _upper) = (new double[columns], new double[columns], new double[columns]);
        (Columns, Entries) = (columns, 0);
        _rows.Clear();
        Costs.Clear();
        Lower.Clear();
        Upper.Fill(1);
    }

    /// <summary>Adds a row over variables, of which only some are columns here.</summary>
    /// <param name="row">Its entries, in rising order of the variables.</param>
    /// <param name="range">The range of its sum.</param>
    /// <param name="columnOf">Each variable's column, in the same order, or −1 for one that is fixed.</param>
    /// <param name="point">The value of each variable that is fixed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRow(SparseSpan row, Interval range, ReadOnlySpan<int> columnOf, ReadOnlySpan<double> point)
    {
        MakeRoom(row.Length);
        (int[] columns, double[] values, int end, double shift) = (_columnOf, _values, Entries, 0);
        for (int k = 0; k < row.Indices.Length; k++)
        {
            int variable = row.Indices[k], column = columnOf[variable];
            (columns[end], values[end]) = (column, row.Values[k]);
            end += column < 0 ? 0 : 1;
            shift += column < 0 ? row.Values[k] * point[variable] : 0;
        }

        EndRow(end, new Interval(range.Low - shift, range.High - shift));
    }

    /// <summary>Adds a row whose entries are in rising order of their columns.</summary>
    public void AddRow(SparseSpan row, Interval range)
    {
        MakeRoom(row.Length);
        row.Indices.CopyTo(_columnOf.AsSpan(Entries));
        row.Values.CopyTo(_values.AsSpan(Entries));
        EndRow(Entries + row.Length, range);
    }

    public Interval RangeOf(int row) => _rows[row].Range;

    public SparseSpan EntriesOf(int row) => Slice(_rows[row].Start, _rows[row].Count);

    public double Entry(int row, int column)
    {
        (int start, int count, int run, _) = _rows[row];
        int place = count == 0 ? -1 : column - _columnOf[start];
        if (place >= run)
            place = _columnOf.AsSpan(start, count).BinarySearch(column);
        return place < 0 ? 0 : _values[start + place];
    }

    /// <summary>A row's sum at a point.</summary>
    public double Dot(int row, ReadOnlySpan<double> point)
    {
        (int start, int count, int run, _) = _rows[row];
        double dense = run == 0 ? 0 : Doubles.Dot(_values.AsSpan(start, run), point[_columnOf[start]..]);
        return dense + Slice(start + run, count - run).Dot(point);
    }

    /// <summary>Adds a multiple of a row to a vector that has a number for each column.</summary>
    public void AddScaled(Span<double> sum, int row, double scale)
    {
        (int start, int count, int run, _) = _rows[row];
        if (scale == 0)
            return;
        if (run > 0)
            Doubles.AddScaled(sum.Slice(_columnOf[start], run), _values.AsSpan(start, run), scale);
        Slice(start + run, count - run).AddTo(sum, scale);
    }

    private SparseSpan Slice(int start, int count) => new(_columnOf.AsSpan(start, count), _values.AsSpan(start, count));

    private void MakeRoom(int more)
    {
        if (Entries + more <= _values.Length)
            return;
        Array.Resize(ref _values, Math.Max(Entries + more, 2 * _values.Length));
        Array.Resize(ref _columnOf, _values.Length);
    }

    private void EndRow(int end, Interval range)
    {
        // The columns rise, so the leading ones that have no gap are found by bisection.
        (int run, int past) = (0, end - Entries + 1);
        while (past - run > 1)
        {
            int middle = (run + past) / 2;
            (run, past) = _columnOf[Entries + middle - 1] - _columnOf[Entries] == middle - 1 ? (middle, past) : (run, middle);
        }

        _rows.Add(new Row(Entries, end - Entries, run < 8 ? 0 : run, range));
        Entries = end;
    }

    // The first so many entries are a run of neighbouring columns, which vector arithmetic can take.
    private readonly record struct Row(int Start, int Count, int Run, Interval Range);
}
