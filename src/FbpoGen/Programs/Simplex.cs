using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Programs;

/// <summary>How <see cref="Simplex.Solve"/> ended. It is only what floating point suggests.</summary>
internal enum SimplexEnd
{
    Optimal,
    BelowCutoff,
    Infeasible,
    Unfinished,
}

/// <summary>
/// The dual simplex method. Every range is finite, so it can start from any basis: each variable outside it goes to the end that it
/// prefers. It only steers, and <see cref="DualBound"/> makes a proof of its prices. One instance serves one thread.
/// </summary>
internal sealed class Simplex(LinearProgram program)
{
    /// <summary>A smaller excess, on the scale of the rows, is taken for rounding.</summary>
    public const double Tolerance = 1e-12;

    private const int StepsPerRefresh = 200, StepsPerShake = 16;

    private readonly LongStep _step = new();

    // A room is how far a variable outside the basis is above its other end. It is 0 for any other.
    private double[] _point = [], _gains = [], _slopes = [], _rooms = [];
    private double[] _prices = [], _sums = [], _rowRooms = [];
    private bool[] _isHeld = [];
    private Scratch _residuals, _duals;

    public Basis Basis { get; } = new(program);

    /// <summary>The columns' values where the last solve ended.</summary>
    public ReadOnlySpan<double> Point => _point.AsSpan(0, program.Columns);

    /// <summary>What each column adds to the objective for each unit, once the held rows are paid for.</summary>
    public ReadOnlySpan<double> Gains => _gains.AsSpan(0, program.Columns);

    /// <summary>The objective at the point.</summary>
    public double Value { get; private set; }

    /// <summary>After an infeasible end: prices on some rows, at which no columns within their ranges can meet them.</summary>
    public (int[] Rows, double[] Prices) Ray { get; private set; } = ([], []);

    /// <summary>The work done so far.</summary>
    public long Work { get; private set; }

    /// <summary>Takes up a program that has been built afresh, with as much of a basis as suits it.</summary>
    public void Start(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        (int width, int height) = (program.Columns, program.Rows);
        if (width > _point.Length)
            (_point, _gains, _slopes, _rooms) = (new double[width], new double[width], new double[width], new double[width]);
        if (height > _prices.Length)
            (_prices, _sums, _rowRooms, _isHeld) = (new double[height], new double[height], new double[height], new bool[height]);
        Basis.Start(rows, columns);
        Work += (long)rows.Length * rows.Length * (30 + rows.Length / 8);
    }

    /// <summary>Goes on from the basis that it has. The columns' ranges may have changed since.</summary>
    /// <param name="cutoff">It ends once the optimum is known to be below this.</param>
    /// <param name="stop">Leaves it unfinished.</param>
    public SimplexEnd Solve(double cutoff, StopSignal stop)
    {
        Place();
        for (int step = 1, stalls = 0; ; step++)
        {
            FindPoint();
            if (Value < cutoff)
                return SimplexEnd.BelowCutoff;
            if (WorstExcess() is not var (variable, excess))
                return SimplexEnd.Optimal;
            bool isLong = step > 50 + 8 * Math.Min(program.Rows, Basis.MostRows);
            bool isFull = variable < 0 && Basis.Size == Basis.MostRows;
            if (isLong || isFull || stop.IsSet)
                return SimplexEnd.Unfinished;
            if (!TryStep(variable, excess))
                return SimplexEnd.Infeasible;

            stalls = _step.Price == 0 ? stalls + 1 : 0;
            if (step % StepsPerRefresh == 0)
            {
                Start(Basis.Rows.ToArray(), Basis.Columns.ToArray());
                Place();
            }
            else if (stalls == StepsPerShake)
            {
                Shake();
            }
        }
    }

    /// <summary>A price for each held row, at which the basic columns gain nothing. It is valid until the next call.</summary>
    public ReadOnlySpan<double> Duals()
    {
        Span<double> duals = _duals.Take<double>(Basis.Size);
        duals.Clear();
        for (int p = 0; p < Basis.Size; p++)
            Doubles.AddScaled(duals, Basis.InverseRow(p), program.Costs[Basis.Columns[p]]);
        return duals;
    }

    // Puts each variable outside the basis at the end that it prefers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place()
    {
        ReadOnlySpan<double> duals = Duals(), lower = program.Lower, upper = program.Upper;
        program.Costs.CopyTo(_gains);
        Array.Clear(_isHeld, 0, program.Rows);
        for (int q = 0; q < duals.Length; q++)
        {
            Hold(~Basis.Rows[q], isHigh: duals[q] > 0, gain: duals[q]);
            program.AddScaled(_gains, Basis.Rows[q], -duals[q]);
        }

        (double[] gains, double[] point, double[] rooms) = (_gains, _point, _rooms);
        for (int j = 0; j < lower.Length; j++)
        {
            int isHigh = gains[j] > 0 ? 1 : 0;
            point[j] = isHigh * upper[j] + (1 - isHigh) * lower[j];
            rooms[j] = (2 * isHigh - 1) * (upper[j] - lower[j]);
        }

        foreach (int column in Basis.Columns)
            _rooms[column] = 0;
        Work += 100 + 2L * program.Columns + program.Entries / 2;
    }

    private void Hold(int variable, bool isHigh, double gain)
    {
        (double low, double high) = RangeOf(variable);
        (double end, double room) = isHigh ? (high, high - low) : (low, low - high);
        if (variable >= 0)
            (_point[variable], _rooms[variable], _gains[variable]) = (end, room, gain);
        else
            (_sums[~variable], _rowRooms[~variable], _prices[~variable], _isHeld[~variable]) = (end, room, gain, true);
    }

    private Interval RangeOf(int variable) =>
        variable >= 0 ? new Interval(program.Lower[variable], program.Upper[variable]) : program.RangeOf(~variable);

    // The basic columns are worked out afresh at each step, so no error builds up in them.
    private void FindPoint()
    {
        foreach (int column in Basis.Columns)
            _point[column] = 0;
        Span<double> residuals = _residuals.Take<double>(Basis.Size);
        for (int q = 0; q < residuals.Length; q++)
            residuals[q] = _sums[Basis.Rows[q]] - program.Dot(Basis.Rows[q], _point);
        for (int p = 0; p < residuals.Length; p++)
            _point[Basis.Columns[p]] = Doubles.Dot(residuals, Basis.InverseRow(p));
        Value = Doubles.Dot(program.Costs, _point);
        Work += 100 + 15L * program.Rows + (program.Entries + program.Columns) / 2 + (long)Basis.Size * (30 + Basis.Size / 2);
    }

    // A basic column's excess is measured by how far the rows would have to move, which is the rule of the steepest edge.
    private (int Variable, double Excess)? WorstExcess()
    {
        static double ExcessOf(double value, Interval range) => value - Math.Clamp(value, range.Low, Math.Max(range.Low, range.High));
        ((int, double)? worst, double most) = (null, Tolerance);
        for (int p = 0; p < Basis.Size; p++)
        {
            double excess = ExcessOf(_point[Basis.Columns[p]], RangeOf(Basis.Columns[p]));
            double size = excess == 0 ? 0 : Math.Abs(excess) / Math.Max(1, Doubles.Norm(Basis.InverseRow(p)));
            (worst, most) = size > most ? ((Basis.Columns[p], excess), size) : (worst, most);
        }

        for (int row = 0; row < program.Rows; row++)
        {
            double excess = _isHeld[row] ? 0 : ExcessOf(program.Dot(row, _point), program.RangeOf(row));
            (worst, most) = Math.Abs(excess) > most ? ((~row, excess), Math.Abs(excess)) : (worst, most);
        }

        return worst;
    }

    // Raises a price on the excess until it is gone. False when no price is enough.
    private bool TryStep(int variable, double excess)
    {
        int sign = Math.Sign(excess);
        Span<double> shares = Basis.Express(variable), slopes = _slopes.AsSpan(0, program.Columns);
        slopes.Clear();
        if (variable < 0)
            program.AddScaled(slopes, ~variable, sign);
        _step.Begin(Math.Abs(excess), Tolerance / 16 * (1 + Doubles.Norm(shares)), program.Columns + Basis.Size);
        for (int q = 0; q < shares.Length; q++)
        {
            int row = Basis.Rows[q];
            program.AddScaled(slopes, row, -sign * shares[q]);
            _step.Offer(~row, _prices[row], sign * shares[q], _rowRooms[row]);
        }

        _step.OfferColumns(_gains, slopes, _rooms.AsSpan(0, program.Columns));
        Work += 200 + 3L * program.Columns / 2 + program.Entries / 2 + 14L * _step.Offers + (long)Basis.Size * (60 + Basis.Size / 2);
        if (!_step.TryChoose())
        {
            double[] prices = Array.ConvertAll(shares.ToArray(), share => -sign * share);
            Ray = variable < 0 ? ([.. Basis.Rows, ~variable], [.. prices, sign]) : ([.. Basis.Rows], prices);
            return false;
        }

        Doubles.AddScaled(_gains.AsSpan(0, slopes.Length), slopes, -_step.Price);
        for (int q = 0; q < shares.Length; q++)
            _prices[Basis.Rows[q]] -= _step.Price * sign * shares[q];
        FlipPassed();

        int freed = _step[_step.Passed];
        if (freed >= 0)
            _rooms[freed] = 0;
        else
            _isHeld[~freed] = false;
        Basis.Exchange(variable, freed, shares, freed >= 0 ? sign * slopes[freed] : 0);
        Hold(variable, isHigh: sign > 0, gain: sign * _step.Price);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FlipPassed()
    {
        for (int place = 0; place < _step.Passed; place++)
        {
            int passed = _step[place];
            if (passed < 0)
                Hold(passed, isHigh: _rowRooms[~passed] < 0, _prices[~passed]);
            else
                (_point[passed], _rooms[passed]) =
                    (_rooms[passed] < 0 ? program.Upper[passed] : program.Lower[passed], -_rooms[passed]);
        }
    }

    // Steps that gain nothing can go round in circles. Small and unequal preferences for where each variable is break the ties.
    private void Shake()
    {
        var random = new SplitMix(1);
        double size = 1e-12 / program.Columns;
        for (int j = 0; j < program.Columns; j++)
            _gains[j] += Math.Sign(_rooms[j]) * size * (2 + random.NextSigned());
        foreach (int row in Basis.Rows)
            _prices[row] += Math.Sign(_rowRooms[row]) * size * (2 + random.NextSigned());
    }
}
