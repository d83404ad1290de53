using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Programs;

/// <summary>
/// Looks for a good point of a program in which every column is 0 or 1. Most columns stay where the simplex method has put them. The
/// core of those that are cheapest to move is searched depth first, for a while. It only proposes. One instance serves one thread.
/// </summary>
internal sealed class CoreDive
{
    /// <summary>A column that is within this of 0 or 1 counts as whole.</summary>
    public const double NearlyWhole = 1e-7;

    // The larger core is for rows that the smaller one cannot meet at all.
    private static readonly int[] CoreSizes = [28, 400];

    private readonly LinearProgram _core = new();
    private readonly Simplex _simplex;
    private Scratch _keys, _order, _columnOf;
    private double[]? _best;
    private double _cutoff;
    private int _nodesLeft;

    public CoreDive() => _simplex = new Simplex(_core);

    /// <summary>The work done so far.</summary>
    public long Work => _simplex.Work;

    public static double Fraction(double value) => Math.Abs(value - Math.Round(value));

    /// <summary>Writes a whole point that is worth more than a given value, if it finds one.</summary>
    /// <param name="program">The program, whose columns are all from 0 to 1.</param>
    /// <param name="solved">Has just found its optimum.</param>
    /// <param name="toBeat">The value to beat.</param>
    /// <param name="point">Receives the point. It holds nothing of use otherwise.</param>
    /// <param name="stop">Cuts the search short.</param>
    public bool TryFind(LinearProgram program, Simplex solved, double toBeat, Span<double> point, StopSignal stop)
    {
        solved.Point.CopyTo(point);
        foreach (int size in CoreSizes)
        {
            int[] columns = Restrict(program, solved, size);
            double outside = solved.Value - columns.Sum(column => program.Costs[column] * solved.Point[column]);
            (_best, _cutoff, _nodesLeft) =
                (null, toBeat - outside + Simplex.Tolerance * Math.Abs(solved.Value), 600 + 2 * columns.Length);
            Search(stop);
            for (int k = 0; _best is not null && k < columns.Length; k++)
                point[columns[k]] = Math.Round(_best[k]);
            if (_best is not null || double.IsFinite(toBeat) || columns.Length == program.Columns)
                break;
        }

        return _best is not null;
    }

    // Returns the core's columns.
    private int[] Restrict(LinearProgram program, Simplex solved, int size)
    {
        Span<double> keys = _keys.Take<double>(program.Columns);
        Span<int> order = _order.Take<int>(program.Columns), columnOf = _columnOf.Take<int>(program.Columns);
        ReadOnlySpan<double> gains = solved.Gains;
        for (int j = 0; j < keys.Length; j++)
            (keys[j], order[j]) = (-Math.Abs(gains[j]), j);
        foreach (int basic in solved.Basis.Columns)
            keys[basic] = 1;
        size = Math.Min(program.Columns, size + solved.Basis.Size);
        Largest.MoveToFront(keys, order, size);
        int[] columns = [.. order[..size]];
        Array.Sort(columns);

        _core.Reset(size);
        columnOf.Fill(-1);
        for (int k = 0; k < size; k++)
            (columnOf[columns[k]], _core.Costs[k]) = (k, program.Costs[columns[k]]);
        for (int row = 0; row < program.Rows; row++)
            _core.AddRow(program.EntriesOf(row), program.RangeOf(row), columnOf, solved.Point);
        _simplex.Start(solved.Basis.Rows, [.. solved.Basis.Columns.ToArray().Select(basic => Array.BinarySearch(columns, basic))]);
        return columns;
    }

    private void Search(StopSignal stop)
    {
        _nodesLeft--;
        if (_nodesLeft < 0 || _simplex.Solve(_cutoff, stop) != SimplexEnd.Optimal)
            return;

        // Taking an item settles more than leaving it does, so the fractional one that is nearest to being taken goes first.
        (int column, double value) = (-1, 0);
        foreach (int basic in _simplex.Basis.Columns)
        {
            if (Fraction(_simplex.Point[basic]) > NearlyWhole && _simplex.Point[basic] > value)
                (column, value) = (basic, _simplex.Point[basic]);
        }

        if (column < 0)
        {
            (_best, _cutoff) = ([.. _simplex.Point], _simplex.Value + Simplex.Tolerance * (Math.Abs(_simplex.Value) + 1e-6));
            return;
        }

        double nearer = value < 0.5 ? 0 : 1;
        foreach (double end in (ReadOnlySpan<double>)[nearer, 1 - nearer])
        {
            _core.Lower[column] = _core.Upper[column] = end;
            Search(stop);
        }

        (_core.Lower[column], _core.Upper[column]) = (0, 1);
    }
}
