using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// Finds the best few selections of a model. Those that have not been taken are divided into regions. The best of the regions' optima
/// is the next, and its region is divided again. A ratio's optimum is the case of one.
/// </summary>
internal sealed class TopSearch(SolveSeries series, Partition partition)
{
    // The highest promise is first, and of equal ones a region that has been solved, and then the oldest.
    private readonly PriorityQueue<Region, (Rational Lowered, bool IsUnsolved, int Age)> _open = new();
    private readonly List<Found> _taken = [];
    private RatioSearch? _ratios;
    private int _regions;

    // Bounds the regions that a stop has left without any selection.
    private Rational? _skipped;

    /// <exception cref="InfeasibleException">No selection is valid.</exception>
    /// <exception cref="NoSolutionFoundException">The solve is stopped before it has one.</exception>
    public Alternatives<Solution> Run(int count, Assignment? start)
    {
        _ratios = series.Whole is Problem { Denominator: not null } ratio ? new RatioSearch(series, ratio, start) : null;
        Found first = Solve(series.Whole, start, found => series.Report(found));
        if (first.Best is null)
            throw first.IsFinished ? new InfeasibleException([]) : series.Unanswered();

        Push(new Region(() => series.Whole, first.Best, first.Bound) { Found = first });
        while (_taken.Count < count && _open.TryDequeue(out Region? region, out _))
        {
            if (region.Found is null)
                Visit(region);
            else
                Take(region, region.Found, isLast: _taken.Count == count - 1);
        }

        // Under a gap or after a stop, a later find can be the better one. The bounds belong to the places, and never rise.
        Assignment[] ranked = [.. _taken.OrderByDescending(found => found.Gain).Select(found => found.Best!)];
        Solution[] solutions = [.. ranked.Zip(_taken, (best, found) => series.Conclude(best, found.Bound))];
        bool isWhole = _taken.Count == count || _skipped is null;
        series.Report(_taken.MaxBy(found => found.Gain)! with { Bound = _taken[0].Bound, IsFinished = !series.IsStopped }, isLast: true);
        return new Alternatives<Solution>(solutions, isWhole ? null : series.StopReason);
    }

    private static Rational Larger(Rational? first, Rational second) => first > second ? first.Value : second;

    private Found Solve(IModel region, Assignment? start, Action<Found> observe) =>
        _ratios?.Solve((Problem)region, start, observe) ?? series.Solve(region, start, series.Gap, observe);

    private void Push(Region region) => _open.Enqueue(region, (-(region.Found?.Gain ?? region.Bound), region.Found is null, _regions++));

    private void Visit(Region region)
    {
        Found found = series.IsStopped ? Found.Unknown : Solve(region.Make(), region.Near, _ => series.Report(_taken[0]));
        if (found.Best is not null)
            Push(region with { Found = found, Bound = found.Bound < region.Bound ? found.Bound : region.Bound });
        else if (!found.IsFinished)
            _skipped = Larger(_skipped, region.Bound);
    }

    // Every selection that has not been taken is in some region, so no region's bound is below the one that truly has this place.
    private void Take(Region region, Found found, bool isLast)
    {
        Rational bound = _open.UnorderedItems.Aggregate(Larger(_skipped, region.Bound), (most, next) => Larger(most, next.Element.Bound));
        _taken.Add(found with { Bound = bound });
        foreach (Func<IModel> rest in isLast ? [] : partition.Around(region.Make(), found.Best!))
            Push(new Region(rest, found.Best!, region.Bound));
    }

    /// <param name="Make">Makes its model.</param>
    /// <param name="Near">A good selection that is near it.</param>
    /// <param name="Bound">None of its selections gains more.</param>
    private sealed record Region(Func<IModel> Make, Assignment Near, Rational Bound)
    {
        /// <summary>What solving it has found, once that is a selection.</summary>
        public Found? Found { get; init; }
    }
}
