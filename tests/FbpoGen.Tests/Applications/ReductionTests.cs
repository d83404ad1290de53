using System.Numerics;
using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Presolve.Spins;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Applications.Quadratics;

namespace FbpoGen.Tests.Applications;

/// <summary>Each rule on graphs that need it, and all of them on random ones, against brute force.</summary>
public class ReductionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Spins_of_degree_one_and_two_go(int seed)
    {
        // A ring with a tail.
        Func<int> weight = Weights(seed, 1, 9);
        (int, int, int)[] edges = [.. Enumerable.Range(0, 10).Select(k => (k, k + 1, weight())), (0, 6, weight())];
        AssertCores([], Part(11, Cut(edges)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_spin_of_degree_three_becomes_a_triangle(int seed)
    {
        // None of its couplings dominates, and the triangle is too light to upset the clique.
        Func<int> light = Weights(seed, 3, 5);
        (int, int, int)[] edges = [.. Clique(0, 7, () => 100), (7, 0, light()), (7, 1, light()), (7, 2, light())];
        AssertCores([6], Part(8, Cut(edges)));
    }

    [Theory]
    [InlineData(6, 6)]
    [InlineData(-6, 6)]
    [InlineData(5, null)]
    public void A_coupling_dominates_once_it_outweighs_the_others(int weight, int? core)
    {
        (int, int, int)[] edges = [.. Clique(0, 7, () => 100), (7, 0, weight), .. Enumerable.Range(1, 6).Select(k => (7, k, 1))];
        AssertCores(core is { } size ? [size] : null, Part(8, Cut(edges)));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(-1000)]
    public void A_field_that_outweighs_the_products_fixes_its_variable(int field) =>
        AssertCores([7], Part(8, [.. Cut(Clique(0, 8, () => 2)), new(field, 7)]));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pieces_that_hang_on_one_spin_come_apart(int seed)
    {
        // Three cliques in a chain. Each is frustrated, and no weight dominates.
        var random = new Random(seed);
        int Weight() => random.Next(4, 7);
        AssertCores([4, 4, 4], Part(13, Cut([.. Clique(0, 5, Weight), .. Clique(4, 5, Weight), .. Clique(8, 5, Weight)])));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_piece_with_no_frustration_is_solved_whatever_its_fields(int seed)
    {
        var random = new Random(seed);
        int[] signs = [.. Enumerable.Range(0, 11).Select(_ => 2 * random.Next(2) - 1)];
        IEnumerable<(int From, int To, int Weight)> edges = Clique(0, 11, () => -random.Next(1, 4));
        Monomial[] cut = [.. Cut(edges.Select(edge => edge with { Weight = edge.Weight * signs[edge.From] * signs[edge.To] }))];
        AssertCores([], Part(11, cut));
        AssertCores([], Part(11, [.. cut, .. signs.Select((_, k) => new Monomial(random.Next(-16, 17), k))]));
    }

    [Fact]
    public void Minimum_cuts_match_brute_force()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            (int From, int To, int Weight)[] edges = [.. Clique(0, 9, () => random.Next(1, 9)).Where(_ => random.Next(5) < 2)];
            var cut = new MinimumCut(9);
            Array.ForEach(edges, edge => cut.AddEdge(edge.From, edge.To, edge.Weight));
            bool[] side = cut.Solve(source: 0, sink: 8, StopSignal.Never);
            int WeightOf(Func<int, bool> isIn) => edges.Where(edge => isIn(edge.From) != isIn(edge.To)).Sum(edge => edge.Weight);
            Assert.True(side[0] && !side[8]);
            Assert.Equal(Enumerable.Range(0, 128).Min(mask => WeightOf(k => ((2 * mask + 1) >> k & 1) == 1)), WeightOf(k => side[k]));
        }
    }

    [Fact]
    public void Random_parts_keep_their_optimum_with_and_without_fixed_variables()
    {
        int reduced = 0;
        for (int seed = 0; seed < 160 * Problems.Scale; seed++)
        {
            PolynomialPart part = Random(seed, 7 + seed % 5);
            SetLimit[] fixings = seed % 3 == 0 ? [new([1], CountRange.Exactly(1), ""), new([2, 4], CountRange.Exactly(0), "")] : [];
            reduced += AssertExact(part with { Limits = fixings }) is null ? 0 : 1;
            Assert.Equal(Best(part), ToPolynomial(part).Solve().ExactValue);
        }

        Assert.InRange(reduced, 80, int.MaxValue);
    }

    [Fact]
    public void A_limit_that_counts_stops_the_reduction() =>
        Assert.Null(Reducer.Reduce(Random(1, 8) with { Limits = [new([0, 1, 2], new CountRange(0, 1), "")] }, StopSignal.Never));

    [Fact]
    public void Large_easy_graphs_are_proved()
    {
        const int Side = 60, Length = 50_000;
        IEnumerable<(int, int, Rational)> torus =
            from i in Enumerable.Range(0, Side)
            from j in Enumerable.Range(0, Side)
            from other in new[] { (i + 1) % Side * Side + j, i * Side + (j + 1) % Side }
            select (i * Side + j, other, Rational.One);
        MaxCutResult even = MaxCut.Solve(Side * Side, torus);
        Assert.Equal((SolveStatus.Optimal, 2 * Side * Side), (even.Status, even.Value));
        MaxCutResult odd =
            MaxCut.Solve(Length + 1, Enumerable.Range(0, Length + 1).Select(k => (k, (k + 1) % (Length + 1), Rational.One)));
        Assert.Equal((SolveStatus.Optimal, Length), (odd.Status, odd.Value));
    }

    private static Func<int> Weights(int seed, int least, int most)
    {
        var random = new Random(seed);
        return () => random.Next(least, most + 1) * (2 * random.Next(2) - 1);
    }

    private static void AssertCores(int[]? sizes, PolynomialPart part) =>
        Assert.Equal(sizes, AssertExact(part)?.Cores.Select(core => core.Part.Size));

    // Any spins lead back to a selection of the same value, any selection to spins that are no worse, and the optima agree.
    private static Reduction? AssertExact(PolynomialPart part)
    {
        if (Reducer.Reduce(part, StopSignal.Never) is not { } reduction)
            return null;
        BigInteger ValueAt(ulong[] up) => reduction.Cores.Aggregate(reduction.Constant, (sum, core) => sum + core.Part.Evaluate(
            Bits.Where(core.Part.Size, k => Bits.Get(up, core.Part.Variables[k]) == Bits.Get(up, core.Anchor))));
        Assert.Equal(Best(part), reduction.Cores.Aggregate(reduction.Constant, (sum, core) => sum + Best(core.Part)));

        var random = new Random(1);
        foreach (ulong[] chosen in Selections(part.Size).Where(part.Allows).Where(_ => random.Next(1 << part.Size) < 64))
        {
            ulong[] up = reduction.WayBack.ToSpins(chosen);
            Assert.True(ValueAt(up) >= part.Evaluate(chosen));
            ulong[] any = Array.ConvertAll(up, _ => (ulong)random.NextInt64()), back = reduction.WayBack.ToSelection(any);
            Assert.True(part.Allows(back));
            Assert.Equal(ValueAt(any), part.Evaluate(back));
        }

        return reduction;
    }
}
