using System.Numerics;
using FbpoGen.Applications;
using FbpoGen.Methods.Exhaustive;
using FbpoGen.Modeling;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Tests.Applications;

public class PolynomialTests
{
    [Fact]
    public void The_walks_match_brute_force_at_every_integer_width()
    {
        for (int seed = 0; seed < 56; seed++)
        {
            Polynomial polynomial = RandomPolynomial(
                seed, size: seed % 5 == 0 ? 5 : 12 + seed % 2, degree: 2 + seed / 4 % 2 * (1 + seed % 3));
            if (BruteForce(polynomial) is not { } best)
            {
                Assert.Throws<InfeasibleException>(() => polynomial.Solve());
                continue;
            }

            AssertSolves(polynomial, best, polynomial.Solve(new() { Threads = 1 + seed % 3 }), mustBeOptimal: true);
            AssertSolves(polynomial, best, polynomial.Solve(new() { TimeLimit = TimeSpan.Zero }), mustBeOptimal: false);
            Solution close = polynomial.Solve(new() { RelativeGap = 0.3 });
            AssertSolves(polynomial, best, close, mustBeOptimal: false);
            Assert.InRange(close.Gap, 0, 0.3);
        }
    }

    [Fact]
    public void The_pruned_walk_needs_no_good_start_and_agrees_with_the_full_one()
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var part = PolynomialPart.Split(RandomPolynomial(4 * seed, size: 22, degree: 2), 6)[^1] with { Limits = [] };
            Assert.Equal(Walk(new GrayWalk(part), part), Walk(new QuadraticWalk(part), part));
        }
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(12, 14)]
    public void A_limit_breaks_the_symmetry_of_a_cut(int atLeast, int atMost)
    {
        // A star's best cut has the centre on one side. Only one of the two ways round meets the limit.
        var block = new Block("x", 14) { Limits = [new CountLimit { AtLeast = atLeast, AtMost = atMost }] };
        var star = new Polynomial(block, Enumerable.Range(1, 13).SelectMany(leaf =>
            new Monomial[] { new(1, 0), new(1, leaf), new(-2, 0, leaf) }));
        PolynomialPart part = Assert.Single(PolynomialPart.Split(star, 1));
        Assert.Equal(13, Walk(new QuadraticWalk(part), part));
    }

    [Fact]
    public void The_factorized_form_has_the_same_optimum_and_expands_back()
    {
        for (int seed = 0; seed < 64; seed++)
        {
            Polynomial polynomial = RandomPolynomial(seed, size: 5, degree: 2 + seed % 3 / 2, monomials: seed % 2 == 0 ? 4 : 30);
            if (BruteForce(polynomial) is not { } best)
                continue;
            AssertSolves(polynomial, best, polynomial.Solve(new() { Method = SolveMethod.Branch }), mustBeOptimal: true);
            Assert.Equal(best, Polynomial.Expand(polynomial.ToProblem()).Solve().ExactValue);
        }
    }

    [Fact]
    public void Spins_constants_and_squares_expand()
    {
        Block x = new("x", 3, Domain.Spin), y = new("y", 3) { Limits = [CountLimit.Exactly(1)] };
        Factor f = new(x, Weights.From(new[] { 1, -2, 3 }), 1), g = new(y, Weights.From(new[] { 0.5, 0, -1 }), -2);
        var problem = new Problem([x, y], [new Term(3, f, g), new Term(f, f), new Term(7)]);
        Polynomial expanded = Polynomial.Expand(problem);
        for (int mask = 0; mask < 64; mask++)
        {
            var apart = new Assignment((x, Members(mask & 7)), (y, Members(mask >> 3)));
            var together = new Assignment((expanded.Variables, Members(mask)));
            Assert.Equal(problem.Evaluate(apart), expanded.Evaluate(together));
            Assert.Equal(problem.FindViolation(apart) is null, expanded.Limits.FindViolation([(ulong)mask]) is null);
        }
    }

    [Fact]
    public void A_large_bipartite_polynomial_of_low_rank_takes_the_factorized_route()
    {
        int[] u = [.. Enumerable.Range(0, 60).Select(k => k % 7 - 3)], v = [.. Enumerable.Range(0, 60).Select(k => k % 5 - 2)];
        Solution solution =
            new Polynomial(new Block("x", 120), u.SelectMany((a, i) => v.Select((b, j) => new Monomial(a * b, i, 60 + j)))).Solve();
        Assert.NotEqual(SolveMethod.Exhaustive, solution.Statistics.Method);
        Assert.Equal(u.Where(a => a < 0).Sum() * v.Where(b => b < 0).Sum(), solution.ExactValue);
    }

    [Fact]
    public void Cuts_match_brute_force()
    {
        var random = new Random(1);
        for (int size = 1; size <= 14; size++)
        {
            (int From, int To, Rational Weight)[] edges = [.. Enumerable.Range(0, 3 * size)
                .Select(_ => (random.Next(size), random.Next(size), (Rational)random.Next(-2, 6)))];
            MaxCutResult result = MaxCut.Solve(size, edges);
            Assert.Equal((SolveStatus.Optimal, Enumerable.Range(0, 1 << size).Max(WeightOf)), (result.Status, (int)result.Value));
            Assert.Equal(result.Value, WeightOf(result.Side.Sum(k => 1 << k)));

            int WeightOf(int mask) =>
                edges.Where(edge => (mask >> edge.From & 1) != (mask >> edge.To & 1)).Sum(edge => (int)edge.Weight.Numerator);
        }
    }

    // Where no one vertex gains by changing sides, at least half of the edges are cut. Each vertex here is in triangles.
    [Fact]
    public void A_graph_that_is_too_large_for_a_proof_has_half_its_edges_cut()
    {
        const int Size = 6000;
        IEnumerable<(int, int, Rational)> edges =
            Enumerable.Range(0, 2 * Size).Select(k => (k / 2, (k / 2 + 1 + k % 2) % Size, Rational.One));
        MaxCutResult result = MaxCut.Solve(Size, edges);
        Assert.InRange(result.Value, Size, result.Bound);
        Assert.InRange(result.Bound, 4 * Size / 3, 2 * Size);
    }

    private static BigInteger Walk(IEngine engine, PolynomialPart part)
    {
        var runner = new TaskRunner(engine, 2, StopSignal.Never, null);
        Candidate empty = new(0, [[0]]), found = empty;
        for (Stage? stage = engine.Begin(empty); stage is not null; stage = engine.Advance(stage, empty))
            found = (stage = runner.Run(stage, Goal.Optimum, isBrief: true)).Incumbent;
        Assert.Equal(found.Value, part.Evaluate(found.Selections[0]));
        return found.Value;
    }

    private static IEnumerable<int> Members(int mask) => Enumerable.Range(0, 31).Where(k => (mask >> k & 1) == 1);

    private static Polynomial RandomPolynomial(int seed, int size, int degree, int monomials = 70)
    {
        var random = new Random(seed);
        BigInteger unit = BigInteger.One << new[] { 0, 40, 90, 200 }[seed % 4];
        var perGroup = new CountLimit
        {
            AtLeast = random.Next(2),
            AtMost = 1 + random.Next(2),
            Groups = [.. Enumerable.Range(0, size).Select(k => k % 3)]
        };
        CountLimit[][] limits = [[], [], [CountLimit.Exactly(random.Next(size))], [perGroup],
            [perGroup, new CountLimit { AtMost = 2 + random.Next(3) }]];
        var block = new Block("x", size)
        {
            Limits = limits[random.Next(5)],
            Required = seed % 7 == 0 ? [1] : [],
            Forbidden = seed % 11 == 0 ? [2] : [],
        };
        Monomial Next() => new(
            new Rational(random.Next(-4, 5) * unit + random.Next(-1, 2), random.Next(1, 4)),
            [.. Enumerable.Range(0, random.Next(8) == 0 ? random.Next(2) : degree).Select(_ => random.Next(size))]);
        return new Polynomial(block, Enumerable.Range(0, monomials).Select(_ => Next()), (Sense)random.Next(2));
    }

    private static Rational? BruteForce(Polynomial polynomial)
    {
        int sign = polynomial.Sense == Sense.Maximize ? 1 : -1;
        (int Mask, BigInteger Sixths)[] monomials = [.. polynomial.Monomials.Select(next =>
            (next.Variables.Sum(k => 1 << k), sign * 6 * next.Coefficient.Numerator / next.Coefficient.Denominator))];
        BigInteger? best = null;
        for (int mask = 0; mask < 1 << polynomial.Variables.Size; mask++)
        {
            BigInteger value = 0;
            foreach ((int needed, BigInteger sixths) in monomials)
                value = (needed & ~mask) == 0 ? value + sixths : value;
            if (!(value <= best) && Violations.Find(polynomial.Variables, [(ulong)mask]) is null)
                best = value;
        }

        return best is null ? null : (Rational?)new Rational(sign * best.Value, 6).CanonicalForm;
    }

    private static void AssertSolves(Polynomial polynomial, Rational best, Solution solution, bool mustBeOptimal)
    {
        Assert.Null(new Problem([polynomial.Variables], []).FindViolation(solution.Assignment));
        Assert.Equal(solution.ExactValue, polynomial.Evaluate(solution.Assignment));
        Assert.True(polynomial.Sense == Sense.Maximize ? solution.ExactBound >= best : solution.ExactBound <= best);
        if (mustBeOptimal)
            Assert.Equal((SolveStatus.Optimal, best), (solution.Status, solution.ExactValue));
    }
}
