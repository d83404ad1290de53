using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// Dinkelbach's iteration for a ratio N / D. Since D is positive, a selection beats a level t just if N − tD is positive there, and
/// that is an ordinary objective. So each step finds a better ratio, or proves that there is none.
/// </summary>
internal sealed class RatioSearch
{
    // With this gap, a step ends once it has half of the best gain over the level, or has proved that there is no gain.
    private const double StepGap = 1;

    // Any positive bound on the denominator will do.
    private const double DenominatorGap = 0.5;

    private readonly SolveSeries _series;

    // Where the denominator is about the least, and a positive number that it is never below.
    private readonly Assignment _witness;
    private readonly Rational _leastDivisor;

    /// <summary>Proves that the denominator is positive.</summary>
    /// <exception cref="UnsuitableInputException">It is not.</exception>
    /// <exception cref="InfeasibleException">No selection is valid.</exception>
    /// <exception cref="NoSolutionFoundException">The solve is stopped first.</exception>
    public RatioSearch(SolveSeries series, Problem whole, Assignment? start)
    {
        Found least = series.Solve(whole.WithObjective(whole.Denominator!, Sense.Minimize), start, DenominatorGap, observe: _ => { });
        (_series, _leastDivisor) = (series, -least.Bound);
        _witness = least.Best ?? throw (least.IsFinished ? new InfeasibleException([]) : series.Unanswered());
        if (least.Gain.Sign >= 0)
        {
            string where = whole.Blocks.All(block => _witness.Chosen(block) is []) ? "when nothing is chosen" : "at one of them";
            throw new UnsuitableInputException(
                $"The denominator must be positive on every valid selection, but it is {Exact.Format(-least.Gain)} {where}. "
                + "Add a constant to it, or a limit or a constraint that rules such selections out.");
        }

        if (_leastDivisor.Sign <= 0)
            throw series.Unanswered(before: "proved that the denominator is positive");
    }

    /// <summary>A step at a level at which hardly any terms cancel.</summary>
    public static Problem TypicalStep(Problem ratio) => StepAt(ratio, new Rational(1009, 997));

    /// <param name="region">The whole, or the same ratio on some of its valid selections.</param>
    /// <param name="start">An assignment to start from, which need not be valid.</param>
    /// <param name="observe">Called a few times a second with the best ratio so far.</param>
    public Found Solve(Problem region, Assignment? start, Action<Found> observe)
    {
        Rational RatioAt(Assignment assignment) => region.Sense.GainOf(region.Evaluate(assignment));
        Assignment? best =
            new[] { start, _witness }.OfType<Assignment>().Where(next => region.FindViolation(next) is null).MaxBy(RatioAt);
        (Rational ratio, Rational? bound) = (best is null ? Rational.Zero : RatioAt(best), null);
        while (true)
        {
            Rational level = Goal(ratio);

            // N − tD ≤ U gives N / D ≤ t + U / D.
            Found After(Found step)
            {
                Rational proved = Exact.Reduce(level + (step.Bound.Sign > 0 ? step.Bound / _leastDivisor : Rational.Zero));
                Assignment better = best is null || RatioAt(step.Best!) > ratio ? step.Best! : best;
                return new Found(better, RatioAt(better), bound < proved ? bound.Value : proved, step.IsFinished);
            }

            Found step = _series.Solve(StepAt(region, level), best ?? start, StepGap, next => observe(After(next)));
            if (step.Best is null)
                return step;
            Found found = After(step);
            bool hasGained = best is null || found.Gain > ratio;
            if (found.Bound <= Goal(found.Gain))
                return found with { IsFinished = true };
            if (!hasGained || _series.IsStopped)
                return found with { IsFinished = !_series.IsStopped };
            (best, ratio, bound) = (found.Best, found.Gain, found.Bound);
        }
    }

    private static Problem StepAt(Problem ratio, Rational level)
    {
        static IEnumerable<Term> Times(IEnumerable<Term> terms, Rational scale) =>
            terms.Select(term => new Term(term.Coefficient * scale, [.. term.Factors]));
        return ratio.WithObjective(
            [.. Times(ratio.Terms, ratio.Sense.GainOf(Rational.One)), .. Times(ratio.Denominator!, -level)], Sense.Maximize);
    }

    // Only a ratio above this is still worth finding.
    private Rational Goal(Rational ratio) => Exact.Reduce(ratio + Exact.FromDouble(_series.Gap) * Rational.Abs(ratio));
}
