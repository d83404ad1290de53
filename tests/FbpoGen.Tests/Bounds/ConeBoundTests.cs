using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>Cones and the points that levels are fixed at, against exact arithmetic.</summary>
public class ConeBoundTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Halves_tile_their_cone_and_have_valid_corners_down_to_the_last_split(int seed)
    {
        var random = new Random(seed);
        var tree = new ConeTree<Kernel3>(new Workspace(Model(seed, DataKind.Doubles, false, null), Never).Levels[0]);
        Cone cone = tree.Root(seed, out _);
        int splits = 0;
        for (tree.Examine(cone); ConeTree<Kernel3>.CanSplit(cone); tree.Examine(cone), splits++)
        {
            (Cone first, Cone second) = tree.Split(cone);
            Rational[] a = Of(cone.Rays[cone.Edge.A].Direction), b = Of(cone.Rays[cone.Edge.B].Direction),
            middle = Of(first.Rays[cone.Edge.A].Direction);
            Assert.Contains(
                Enumerable.Range(1, 31), share =>
                    middle.Select((entry, i) => 32 * entry - share * a[i] - (32 - share) * b[i]).All(rest => rest.IsZero));
            Assert.Equal(middle, Of(second.Rays[cone.Edge.B].Direction));

            cone = random.Next(2) == 0 ? first : second;
            foreach (Cone each in new[] { cone, tree.Load(ConePath.Of(cone)) })
                Assert.All(
                    each.Rays, ray =>
                        Assert.True(
                            Dot(Of(Corners<Kernel3>.Row(each, Cone.CornerRow)), Of(ray.Direction))
                                + Of(each.Radius) >= Of(ray.Height)));
        }

        Assert.InRange(splits, 30, 500);
    }

    [Fact]
    public void A_long_edge_between_finely_placed_rays_is_split_without_rounding()
    {
        const long One = 1L << ConePath.MostPlaces;
        var tree = new ConeTree<Kernel3>(new Workspace(Model(1, DataKind.Doubles, false, null), Never).Levels[0]);
        Cone cone = tree.Load([0, 0, One / 2 + 2, One / 4 - 2, One / 4, 0, One, 0, 0, 0, One]);
        cone.Edge = (0, 1);
        Assert.True(ConeTree<Kernel3>.CanSplit(cone));
        Cone half = tree.Split(cone).First;
        Assert.Equal(Of(half.Rays[0].Direction), Of(tree.Load(ConePath.Of(half)).Rays[0].Direction));
        Assert.Equal(Rational.One, Norm(Of(half.Rays[0].Direction)));
    }

    [Fact]
    public void The_radius_makes_up_for_a_corner_that_is_too_low()
    {
        Ray[] rays = [new(1, 0)];
        rays[0].Direction[0] = -1;
        Assert.InRange(Corners<Kernel1>.Radius(rays, [3], [-1]), 2, 2.001);
    }

    [Theory]
    [InlineData(SolveMethod.Search, false)]
    [InlineData(SolveMethod.Search, true)]
    [InlineData(SolveMethod.Enumerate, false)]
    public void Every_selection_that_is_probed_has_its_exact_factors_enclosed(SolveMethod method, bool limits)
    {
        int probes = 0;
        foreach (DataKind kind in new[] { DataKind.Doubles, DataKind.NearlyDependent, DataKind.Wide })
        {
            ChainLayout layout = new(
                [], [], [], (depth, setup) =>
                    depth == 0 ? new Level<Kernel3, CheckingChild>(setup) : new LastLevel<Kernel3>(setup));
            var workspace = new Workspace(Model(4, kind, limits, layout), Never);
            workspace.Begin(0, Goal.Optimum, [method, method], long.MaxValue);
            workspace.Levels[0].Exceeds();
            probes += (int)workspace.Levels[1].WitnessValue;
        }

        Assert.True(probes > 50);
    }

    private static ChainModel Model(int seed, DataKind kind, bool limits, ChainLayout? layout)
    {
        Modeling.Problem problem = new RandomProblems(seed) { Kind = kind, IsDense = true }.Create([10, 10], 3);
        IntegerProblem part = Problems.PartsOf(problem)[0];
        var range = new CountRange(2, 4);
        IntegerBlock Limited(IntegerBlock block) => block with { Limits = new(new int[block.Size], [range], range) };
        if (limits)
            part = part with { Blocks = Array.ConvertAll(part.Blocks, Limited) };
        return new ChainModel(Problems.Plan(part, SolveMethod.Search) with { Layout = layout }, VectorWidths.Widest, Never);
    }

    /// <summary>Rules nothing out, so that every leaf is branched in full. It counts its checks in the witness value.</summary>
    private readonly struct CheckingChild : IChild
    {
        public static bool Exceeds(ReadOnlySpan<Ball> terms, ReadOnlySpan<Ball> factors, Level below)
        {
            if (!below.IsReal)
                return true;
            ChainPlan plan = below.Workspace.Model.Plan;
            System.Numerics.BigInteger[] exact = below.Workspace.ExactTerms(1);
            for (int t = 0; t < exact.Length; t++)
            {
                IntegerTerm term = plan.Problem.Terms[t];
                AssertHolds(
                    factors[t],
                    PowerOfTwo(-FormImages.ExponentOf(term.Factors[plan.Levels[0].Block]!)) * (exact[t] / term.Coefficient));
            }

            below.WitnessValue++;
            return false;
        }
    }
}
