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
    private readonly PriorityQueue<Entry, (Rational Lowered, bool IsUnsolved, int Age)> _open = new();
    private readonly List<Found> _taken = [];
    private RatioSearch? _ratios;
    private int _entries;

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

        Push(new Entry(() => new Region(series.Whole), first.Best, first.Bound) { Found = first });
        while (_taken.Count < count && _open.TryDequeue(out Entry? entry, out _))
        {
            if (entry.Found is null)
                Visit(entry);
            else
                Take(entry, entry.Found, isLast: _taken.Count == count - 1);
        }

        // Under a gap or after a stop, a later find can be the better one. The bounds belong to the places, and never rise.
        Found[] ranked =
            [.. _taken.OrderByDescending(found => found.Gain).Zip(_taken, (found, place) => found with { Bound = place.Bound })];
        Solution[] solutions = Array.ConvertAll(ranked, found => series.Conclude(found.Best!, found.Bound));
        series.Report(ranked[0] with { IsFinished = series.StopReason == StopReason.Completed }, isLast: true);
        bool isWhole = _taken.Count == count || _skipped is null;
        return new Alternatives<Solution>(solutions, isWhole ? null : series.StopReason);
    }

    private static Rational Larger(Rational? first, Rational second) => first > second ? first.Value : second;

    private Found Solve(IModel model, Assignment? start, Action<Found> observe) =>
        _ratios?.Solve((Problem)model, start, observe) ?? series.Solve(model, start, series.Gap, observe);

    private Found Solve(Entry entry)
    {
        (IModel model, Func<Assignment, Assignment> translate) = entry.Make().ToStep();
        Found found = Solve(model, translate(entry.Near), _ => series.Report(_taken[0]));
        return found.Best is null ? found : found with { Best = translate(found.Best) };
    }

    private void Push(Entry entry) => _open.Enqueue(entry, (-(entry.Found?.Gain ?? entry.Bound), entry.Found is null, _entries++));

    private void Visit(Entry entry)
    {
        Found found = series.IsStopped ? Found.Unknown : Solve(entry);
        if (found.Best is not null)
            Push(entry with { Found = found, Bound = found.Bound < entry.Bound ? found.Bound : entry.Bound });
        else if (!found.IsFinished)
            _skipped = Larger(_skipped, entry.Bound);
    }

    // Every selection that has not been taken is in some region. So the highest of their bounds holds for this place.
    private void Take(Entry entry, Found found, bool isLast)
    {
        Rational bound =
            _open.UnorderedItems.Aggregate(Larger(_skipped, entry.Bound), (most, next) => Larger(most, next.Element.Bound));
        _taken.Add(found with { Bound = bound });
        foreach (Func<Region> rest in isLast ? [] : partition.Around(entry.Make(), found.Best!))
            Push(new Entry(rest, found.Best!, entry.Bound));
    }

    /// <param name="Make">Makes the region.</param>
    /// <param name="Near">A good selection that is near it.</param>
    /// <param name="Bound">None of its selections gains more.</param>
    private sealed record Entry(Func<Region> Make, Assignment Near, Rational Bound)
    {
        /// <summary>What solving it has found, once that is a selection.</summary>
        public Found? Found { get; init; }
    }
}
