using FbpoGen.Geometry;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>Climbs from one start after another: near the leading singular directions, at random, and near the best so far.</summary>
internal sealed class MultiStart(SpinImage image, MatrixKernels kernels) : IHeuristic
{
    // The rounds of the power method that each start takes in turn. Null is a start near the best candidate.
    private static readonly int?[] Schedule = [4, 0, 1, null, 8, 0, 2, null];

    // A rescaled start moves each form by up to this many binary places.
    private const int MostRescaling = 16;

    private readonly Alternation _alternation = new(image, kernels);
    private readonly bool _isLopsided = image.Problem.Terms.Length <= TermMerger.LargestRank
        && image.Problem.Terms.Any(term => Array.Exists(term.Factors, OwnAxes.IsLopsided));
    private SplitMix _random = new(1);
    private int _starts;

    /// <summary>
    /// It needs its image and a few rounds, and by a few thousand rounds or 40 ms most starts only repeat earlier ones.
    /// </summary>
    public static GuessWork WorkFor(PartSize size, IntegerProblem problem)
    {
        long round = Alternation.RoundWork(problem, size.Entries), least = size.ImageWork + 10 * round;
        return new GuessWork(least, Math.Max(2 * least, Math.Min(4000 * round, 40_000_000)));
    }

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        long limit = _alternation.Work + work;
        double[] bestPoint = [.. _alternation.PointOf(best.Selections)];
        void ClimbFrom(ReadOnlySpan<double> point)
        {
            _alternation.ClimbFrom(point, stop, limit);
            if (_alternation.Beat(best.Value) is { } better)
                (best, bestPoint) = (better, [.. _alternation.Point]);
        }

        bool isEmpty = Array.TrueForAll(best.Selections, selection => Bits.Count(selection) == 0);
        if (!isEmpty)
            ClimbFrom(bestPoint);
        do
        {
            ClimbFrom(NextStart(bestPoint));
            if (_isLopsided)
                ClimbFrom(Rescaled(bestPoint));
        }
        while (_alternation.Work < limit && !stop.IsSet);
        return best;
    }

    // On lopsided data the other starts all follow the same few huge items, and good selections differ by orders of magnitude.
    private double[] Rescaled(double[] best) =>
        Array.ConvertAll(best, form => Math.ScaleB(form, (int)(MostRescaling * _random.NextSigned())));

    private double[] NextStart(double[] best)
    {
        int? powerRounds = Schedule[_starts++ % Schedule.Length];
        double[] start = [.. _alternation.RandomPoint(ref _random, powerRounds ?? 0)];
        if (powerRounds is null && Doubles.Norm(start) is > 0 and double length)
        {
            Doubles.Scale(start, start, _random.NextSigned() * Doubles.Norm(best) / length);
            Doubles.AddScaled(start, best, 1);
        }

        return start;
    }
}
