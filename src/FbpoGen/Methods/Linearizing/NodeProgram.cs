using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Programs;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// A node's linear program. Its columns are the free items and the quantities. Every selection in the node that meets the constraints
/// is a feasible point of it, with each quantity at its exact value. One instance serves one thread.
/// </summary>
internal sealed class NodeProgram
{
    private readonly LiftedImage _image;
    private readonly DualBound _dual;
    private readonly int[] _columnOf, _variableOf;
    private readonly double[] _fixed;
    private double _constant;
    private long _ownWork;

    public NodeProgram(LiftedImage image)
    {
        (_image, _dual, Simplex) = (image, new DualBound(Program), new Simplex(Program));
        (_columnOf, _variableOf, _fixed) = (new int[image.Variables], new int[image.Variables], new double[image.Variables]);
    }

    public LinearProgram Program { get; } = new();

    public Simplex Simplex { get; }

    /// <summary>Whether the simplex method has found an optimum, so that its point means something.</summary>
    public bool IsSolved { get; private set; }

    /// <summary>How much of the last bound is there for rounding.</summary>
    public double Error => _dual.Error + _image.Objective.Error + 4 * Rounding.Step;

    /// <summary>The work done so far.</summary>
    public long Work => _ownWork + Simplex.Work;

    /// <summary>The number of columns that are items. They come first.</summary>
    public int ItemColumns => Program.Columns - (_image.Variables - _image.Items);

    public int VariableOf(int column) => _variableOf[column];

    /// <summary>A variable's value at the simplex method's point.</summary>
    public double ValueOf(int variable) => _columnOf[variable] < 0 ? _fixed[variable] : Simplex.Point[_columnOf[variable]];

    /// <summary>Writes each item's value there.</summary>
    public void WriteItems(Span<double> items)
    {
        _fixed.AsSpan(0, _image.Items).CopyTo(items);
        ReadOnlySpan<double> point = Simplex.Point[..ItemColumns];
        for (int column = 0; column < point.Length; column++)
            items[_variableOf[column]] = point[column];
    }

    /// <summary>
    /// Bounds a node, and takes from it what costs more than the bound has room for. Null when nothing in it reaches the threshold.
    /// </summary>
    /// <param name="node">The node, whose ranges are not empty.</param>
    /// <param name="threshold">At most the target, on the image's scale.</param>
    /// <param name="stop">Leaves a weaker bound.</param>
    public LinearizeNode? Tighten(LinearizeNode node, double threshold, StopSignal stop)
    {
        Build(node);
        Simplex.Start(node.HeldRows, Array.ConvertAll(node.BasicVariables, variable => _columnOf[variable]));

        // The cutoff is a little low, so that the proved bound, with its margins, is below the threshold too.
        SimplexEnd end = Simplex.Solve(threshold - _constant - 1e-9 * Math.Abs(threshold) - 1e-13, stop);
        if (end == SimplexEnd.BelowCutoff && !(Bound() < threshold))
            end = Simplex.Solve(double.NegativeInfinity, stop);
        else if (end == SimplexEnd.BelowCutoff)
            return null;
        IsSolved = end == SimplexEnd.Optimal;
        if (end == SimplexEnd.Infeasible && _dual.Refutes(Simplex.Ray.Rows, Simplex.Ray.Prices))
            return null;

        double bound = Bound();
        if (bound < threshold)
            return null;
        double room = (bound - threshold) * Rounding.Up + Rounding.Floor;
        return node with
        {
            Spins = FixByCost(node.Spins, room),
            Ranges = NarrowByCost(node.Ranges, room),
            Bound = Math.Min(node.Bound, bound),
            HeldRows = [.. Simplex.Basis.Rows],
            BasicVariables = Array.ConvertAll(Simplex.Basis.Columns.ToArray(), VariableOf),
        };
    }

    private double Bound()
    {
        _ownWork += 200 + 2L * Program.Columns + Program.Entries / 2;
        return Math.BitIncrement(_dual.Prove(Simplex.Basis.Rows, Simplex.Duals()) + (_constant + _image.Objective.Error));
    }

    private void Build(LinearizeNode node)
    {
        int items = NumberColumns(node);
        Program.Reset(items + node.Ranges.Length);
        for (int i = 0; i < node.Ranges.Length; i++)
        {
            (_columnOf[_image.Items + i], _variableOf[items + i]) = (items + i, _image.Items + i);
            (Program.Lower[items + i], Program.Upper[items + i]) = node.Ranges[i];
        }

        foreach (int variable in node.BasicVariables)
        {
            if (variable < _image.Items && !IsFree(node, variable))
                Program.Lower[_columnOf[variable]] = Program.Upper[_columnOf[variable]] = _fixed[variable];
        }

        // What the fixed items add to a sum is on its grid, and so is exact.
        SetCosts();
        foreach (LiftedForm form in _image.Forms)
            Program.AddRow(form.Row.Entries.All, form.Row.Range, _columnOf, _fixed);
        for (int p = 0; p < _image.Products.Length; p++)
            Envelope.Add(
                Program, _columnOf[_image.Products[p].Left], _columnOf[_image.Products[p].Right], _columnOf[_image.FirstProduct + p]);
        foreach (LiftedRow row in _image.Rows)
            Program.AddRow(row.Entries.All, row.Range, _columnOf, _fixed);
        _ownWork += 2000 + 6L * _image.Items + 3 * _image.Entries + 40L * Program.Rows;
    }

    private bool IsFree(LinearizeNode node, int variable)
    {
        int block = Array.FindLastIndex(_image.Firsts, first => first <= variable);
        return node.Spins[block][variable - _image.Firsts[block]] == 0;
    }

    // An item that has just been fixed keeps its column while it is basic, so that the parent's basis still fits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberColumns(LinearizeNode node)
    {
        (int[] columnOf, int[] variableOf, double[] values) = (_columnOf, _variableOf, _fixed);
        columnOf.AsSpan().Clear();
        foreach (int basic in node.BasicVariables)
            columnOf[basic] = 1;
        (int variable, int columns) = (0, 0);
        foreach (sbyte[] block in node.Spins)
        {
            foreach (sbyte spin in block)
            {
                int isColumn = columnOf[variable] | (spin == 0 ? 1 : 0);
                (columnOf[variable], variableOf[columns], values[variable]) =
                    (isColumn * (columns + 1) - 1, variable, spin > 0 ? 1 : 0);
                (variable, columns) = (variable + 1, columns + isColumn);
            }
        }

        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetCosts()
    {
        (int[] variables, double[] weights) = _image.Objective.Entries;
        Span<double> costs = Program.Costs;
        _constant = _image.Objective.Constant;
        for (int k = 0; k < variables.Length; k++)
        {
            if (_columnOf[variables[k]] is >= 0 and int column)
                costs[column] = weights[k];
            else
                _constant += weights[k] * _fixed[variables[k]];
        }
    }

    // A block in which nothing is fixed keeps its array.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private sbyte[][] FixByCost(sbyte[][] before, double room)
    {
        sbyte[][] spins = [.. before];
        ReadOnlySpan<double> gains = _dual.Gains[..ItemColumns];
        for (int column = 0, block = 0; column < gains.Length; column++)
        {
            if (!(Math.Abs(gains[column]) > room) || Program.Lower[column] == Program.Upper[column])
                continue;
            while (_variableOf[column] >= _image.Firsts[block + 1])
                block++;
            if (spins[block] == before[block])
                spins[block] = [.. before[block]];
            spins[block][_variableOf[column] - _image.Firsts[block]] = (sbyte)Math.Sign(gains[column]);
        }

        return spins;
    }

    private Interval[] NarrowByCost(Interval[] before, double room)
    {
        Interval[] ranges = [.. before];
        ReadOnlySpan<double> gains = _dual.Gains[ItemColumns..];
        for (int i = 0; i < ranges.Length; i++)
        {
            double reach = room / Math.Abs(gains[i]) * Rounding.Up;
            ranges[i] = ranges[i].Within(gains[i] > 0
                ? new Interval(Math.BitDecrement(ranges[i].High - reach), 1)
                : new Interval(-1, Math.BitIncrement(ranges[i].Low + reach)));
        }

        return ranges;
    }
}
