using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Programs;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Alternating responses beside constraints. With the other blocks fixed, a block's choice is a linear program in 0/1 variables, such
/// as a knapsack. It only proposes, so it needs no error bounds. One instance serves one thread.
/// </summary>
internal sealed class ConstrainedClimb : IHeuristic
{
    private const int MostFractionalRounds = 12, MostWholeRounds = 6;

    // A random start takes each item up to two to this power less than in full, since any share of a budget may suit a block.
    private const int DeepestShrinking = 12;

    private readonly LiftedImage _image;
    private readonly LiftedPoint _point;
    private readonly LinearProgram _program = new();
    private readonly Simplex _simplex;
    private readonly CoreDive _dive = new();
    private readonly int[] _columnOf;
    private readonly double[] _slopes, _response;
    private SplitMix _random = new(1);
    private long _ownWork;

    public ConstrainedClimb(LiftedImage image)
    {
        (_image, _point, _simplex) = (image, new LiftedPoint(image), new Simplex(_program));
        (_columnOf, _slopes, _response) = (new int[image.Items], new double[image.Items], new double[image.Items]);
    }

    /// <summary>Each item's value where the next climb starts. It need not be whole, nor from 0 to 1.</summary>
    public Span<double> Start => _point.Items;

    /// <summary>The work done so far.</summary>
    public long Work => _ownWork + _simplex.Work + _dive.Work;

    /// <summary>About the work of one climb, for a part with so many weights.</summary>
    public static long ClimbWork(long entries) => 500_000 + 150 * entries;

    /// <summary>It needs one climb, and a dozen or so reach most of what it can.</summary>
    public static GuessWork WorkFor(PartSize size) => new(ClimbWork(size.Entries), 12 * ClimbWork(size.Entries));

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        long limit = Work + work;
        int[][] all = Array.ConvertAll(Indices.Below(_image.Blocks), block => Indices.Below(_image.Problem.Blocks[block].Size));
        _point.MoveTo(best.Selections);
        best = Beat(all, best.Value, stop) ?? best;

        // A lone block's response does not depend on where it starts, unless it has a square.
        while (Work < limit && !stop.IsSet && _image.Products is not [])
        {
            for (int block = 0; block < all.Length; block++)
            {
                double share = _random.NextSigned() > 0 ? 1 : Math.Pow(2, -DeepestShrinking * Math.Abs(_random.NextSigned()));
                foreach (ref double item in Start[_image.Firsts[block].._image.Firsts[block + 1]])
                    item = share * Math.Abs(_random.NextSigned());
            }

            Alternate(all, isWhole: false, stop);
            if (_point.Value > _image.Scale.RoundDown(best.Value))
                best = Beat(all, best.Value, stop) ?? best;
        }

        return best;
    }

    /// <summary>Climbs from <see cref="Start"/> to a candidate that is worth more than a given value, if it finds one.</summary>
    /// <param name="free">For each block, the items that may move. The others must be whole.</param>
    /// <param name="toBeat">The value to beat.</param>
    /// <param name="stop">Cuts the climb short.</param>
    public Candidate? Beat(int[][] free, BigInteger toBeat, StopSignal stop)
    {
        Alternate(free, isWhole: true, stop);
        bool isWhole = Indices.Below(free.Length).All(block => IsWhole(block, free[block]));
        if (!isWhole || _point.Value + Simplex.Tolerance < _image.Scale.RoundDown(toBeat + 1))
            return null;
        _ownWork += 2000 + 3 * _image.Entries;
        Candidate? found = _image.CandidateAt(Start);
        return found?.Value > toBeat ? found : null;
    }

    /// <summary>
    /// Rounds all blocks of <see cref="Start"/> but the largest, and lets that one respond. Under a tight budget, a climb itself
    /// cannot trade one block's spending for another's.
    /// </summary>
    /// <returns>Whether that start is worth a climb.</returns>
    public bool TryRoundStart(int[][] free, BigInteger toBeat, StopSignal stop)
    {
        int largest = Indices.Below(free.Length).MaxBy(block => free[block].Length);
        foreach (int block in Indices.Below(free.Length).Where(block => block != largest))
        {
            foreach (ref double item in Start[_image.Firsts[block].._image.Firsts[block + 1]])
                item = item > 0.5 ? 1 : 0;
        }

        _point.Update();
        return TryRespond(largest, free[largest], isWhole: false, stop) && _point.Value > _image.Scale.RoundDown(toBeat + 1);
    }

    // The block with the most items goes last, since it can best use up what the others leave.
    private void Alternate(int[][] free, bool isWhole, StopSignal stop)
    {
        int[] order = [.. Indices.Below(free.Length).Where(block => free[block].Length > 0).OrderBy(block => free[block].Length)];
        _point.Update();
        bool TryTurn(int turn) => TryRespond(order[turn], free[order[turn]], isWhole, stop);
        Climb.InTurns(order.Length, isWhole ? MostWholeRounds : MostFractionalRounds, TryTurn, stop);
    }

    // Returns whether the block has moved.
    private bool TryRespond(int block, int[] free, bool isWhole, StopSignal stop)
    {
        Load(block, free);
        Span<double> response = _response.AsSpan(0, free.Length);
        Doubles.Pick(response, Start[_image.Firsts[block]..], free);
        double toBeat = IsValid(response) && (!isWhole || IsWhole(block, free))
            ? Doubles.Dot(_program.Costs, response)
            : double.NegativeInfinity;

        _simplex.Start([], []);
        double margin = (isWhole ? Simplex.Tolerance : 1e-5) * Math.Abs(_point.Value) + Rounding.LeastMass;
        if (_simplex.Solve(toBeat + margin, stop) != SimplexEnd.Optimal)
            return false;
        if (!isWhole)
            _simplex.Point.CopyTo(response);
        else if (!_dive.TryFind(_program, _simplex, toBeat, response, stop))
            return false;

        Span<double> items = Start[_image.Firsts[block]..];
        for (int k = 0; k < free.Length; k++)
            items[free[k]] = response[k];
        _point.Update();
        return true;
    }

    private bool IsWhole(int block, int[] free) => Array.TrueForAll(free, item => Start[_image.Firsts[block] + item] is 0 or 1);

    private bool IsValid(ReadOnlySpan<double> response)
    {
        for (int row = 0; row < _program.Rows; row++)
        {
            double sum = _program.Dot(row, response);
            if (sum < _program.RangeOf(row).Low - Simplex.Tolerance || sum > _program.RangeOf(row).High + Simplex.Tolerance)
                return false;
        }

        foreach (double item in response)
        {
            if (item is < -CoreDive.NearlyWhole or > 1 + CoreDive.NearlyWhole)
                return false;
        }

        return true;
    }

    // A square is replaced by its tangent, and all else is exactly linear in the block.
    private void Load(int block, int[] free)
    {
        (int first, int end) = (_image.Firsts[block], _image.Firsts[block + 1]);
        _program.Reset(free.Length);
        _columnOf.AsSpan(first..end).Fill(-1);
        for (int k = 0; k < free.Length; k++)
            _columnOf[first + free[k]] = k;
        _point.Differentiate(_image.Objective.Entries, block, _slopes);
        Doubles.Pick(_program.Costs, _slopes.AsSpan(first), free);

        foreach (LiftedRow row in _image.Rows)
        {
            bool hasProduct = row.Entries.Between(_image.Items, _image.Variables).Length > 0;
            if (hasProduct)
                _point.Differentiate(row.Entries, block, _slopes);
            SparseSpan own =
                hasProduct ? new SparseSpan(_point.Numbers[first..end], _slopes.AsSpan(first..end)) : row.Entries.Between(first, end);
            if (own.Values.IndexOfAnyExcept(0) < 0)
                continue;
            double rest = row.Entries.All.Dot(_point.All) - own.Dot(_point.All);
            _program.AddRow(
                own, new Interval(row.Range.Low + row.Margin - rest, row.Range.High - row.Margin - rest), _columnOf, _point.All);
        }

        _ownWork += 1000 + 2 * _image.Entries + 8L * (end - first) + 40L * _image.Rows.Length;
    }
}
