using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Stalls;

/// <summary>
/// Seeded synthetic problems of a large block beside a small one, with the ties, zeros and skew of business data. Their optimum is
/// found by trying each selection of the small block, which shares no code with the solver.
/// </summary>
internal sealed class TiedProblems(int seed)
{
    private const int SmallSize = 6, Groups = 3;

    private readonly Random _random = new(seed);

    public static Factor On(Block block, Func<int, Rational> weight) =>
        new(block, Weights.From(Enumerable.Range(0, block.Size).Select(weight)));

    /// <summary>The optimum of a problem from <see cref="Create"/>.</summary>
    public static Rational Optimum(Problem problem)
    {
        (Block large, Block small) = (problem.Blocks[0], problem.Blocks[1]);
        int sign = problem.Sense == Sense.Maximize ? 1 : -1;
        Rational ValueAt(int mask)
        {
            int[] chosen = [.. Enumerable.Range(0, small.Size).Where(item => (mask >> item & 1) == 1)];
            Rational[] scales =
                [.. problem.Terms.Select(term => sign * term.Coefficient * chosen.Select(k => term.Factors[1].Weights[k]).Sum())];
            Rational Gain(int item) => Dot(scales, problem.Terms.Select(term => term.Factors[0].Weights[item]));
            return BestSum(large, [.. Enumerable.Range(0, large.Size).Select(Gain)]);
        }

        int least = small.Limits[0].AtLeast;
        return (sign * Enumerable.Range(0, 1 << small.Size).Where(mask => int.PopCount(mask) >= least).Max(ValueAt)).CanonicalForm;
    }

    public Problem Create(int size, int terms)
    {
        int places = _random.Next(1, size / 4);
        int[] groups = [.. Enumerable.Range(0, size).Select(item => item % Groups)];
        CountLimit[][] choices =
        [
            [CountLimit.Exactly(places)],
            [new CountLimit { AtMost = places }],
            [new CountLimit { AtLeast = places, AtMost = places + 2 }],
            [CountLimit.Exactly(1 + places / Groups, groups)],
            [new CountLimit { AtMost = places }, new CountLimit { AtMost = 1 + places / 2, Groups = groups }],
        ];
        Block large = new("large", size) { Limits = choices[_random.Next(choices.Length)] };
        Block small = new("small", SmallSize) { Limits = [new CountLimit { AtLeast = _random.Next(1, 3) }] };
        bool isInTenths = _random.Next(2) == 0;
        Factor Draw(Block block, Func<long> number) => On(block, _ => isInTenths ? Exact.FromDouble(number() / 10.0) : number());
        Term NextTerm(int t)
        {
            Func<long> number = NextKind();
            return new Term(
                _random.Next(3) == 0 ? -1 : 1, Draw(large, number), Draw(small, _random.Next(4) == 0 ? NextKind() : number));
        }

        return new Problem(
            [large, small], [.. Enumerable.Range(0, terms).Select(NextTerm)], _random.Next(2) == 0 ? Sense.Maximize : Sense.Minimize);
    }

    // Takes what each limit needs, and then whatever gains and has room, the best first. One limit here never needs what another bars.
    private static Rational BestSum(Block block, Rational[] gains)
    {
        List<int> chosen = [];
        int Beside(CountLimit limit, int item) =>
            chosen.Count(other => limit.Groups is null || limit.Groups[other] == limit.Groups[item]);
        foreach (int item in Enumerable.Range(0, gains.Length).OrderByDescending(item => gains[item]))
        {
            bool isNeeded = block.Limits.Any(limit => Beside(limit, item) < limit.AtLeast);
            bool hasRoom = block.Limits.All(limit => Beside(limit, item) < limit.AtMost);
            if (hasRoom && (isNeeded || gains[item] > 0))
                chosen.Add(item);
        }

        return chosen.Select(item => gains[item]).Sum();
    }

    private Func<long> NextKind() => _random.Next(6) switch
    {
        0 => () => _random.Next(1, 6),
        1 => () => _random.Next(-1, 2),
        2 => () => (long)Math.Exp(20 * _random.NextDouble()),
        3 => () => _random.Next(10) == 0 ? 1_000_000_000 : 0,
        _ => () => _random.Next(10) < 3 ? _random.Next(1, 1000) : 0,
    };
}
