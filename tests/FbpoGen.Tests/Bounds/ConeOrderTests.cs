using System.Numerics;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>What is said of items over a cone holds for their exact gains, with ties and with gaps too small for doubles.</summary>
public class ConeOrderTests
{
    private const int Items = 20, Dimension = 3;

    [Fact]
    public void The_order_and_the_items_that_it_decides_are_those_of_the_exact_gains()
    {
        int decided = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            Level level = LevelOf(random, gap: seed % 2);
            Cone cone = SomeCone(level, random);
            int[] items = Indices.Below(Items);
            var order = new ConeOrder(level, cone, items);
            Rational[][] gains = Array.ConvertAll(cone.Rays, ray => Array.ConvertAll(items, item => Gain(level, ray, item)));
            foreach (int item in items)
            {
                foreach (int other in items.Where(other => other != item && order.Beats(item, other)))
                    Assert.All(gains, onRay => Assert.True(onRay[item] >= onRay[other], $"Seed {seed}"));
            }

            sbyte[] spins = order.Decide(level.Image.Limits);
            decided += spins.Count(spin => spin != 0);
            for (int trial = 0; trial < 6; trial++)
            {
                int[] chosen = Greedy.Choose(level.Image.Limits, Inside(gains, random));
                Assert.All(items, item => Assert.True(spins[item] == 0 || spins[item] > 0 == chosen.Contains(item), $"Seed {seed}"));
            }
        }

        Assert.InRange(decided, 1000, int.MaxValue);
    }

    private static Level LevelOf(Random random, int gap)
    {
        long Weight(int item) => random.Next(-1, 2) * (1L << 58) + gap * random.Next(-1, 2);
        IntegerForm Form() => new(IntegerVector.Own(Enumerable.Range(0, Items).Select(Weight).ToArray()), 0);
        var range = new CountRange(random.Next(3), 3 + random.Next(12));
        GroupLimits? limits = random.Next(3) == 0 ? null : new GroupLimits(new int[Items], [range], range);
        var problem = new IntegerProblem(
            [new("x", Items, limits), new("y", Items, null)],
            [.. Enumerable.Range(0, Dimension).Select(_ => new IntegerTerm(1, [Form(), Form()]))]);
        LevelPlan PlanOf(int block) =>
            new(block, new BlockForms(problem, block), SolveMethod.Search, false) { OwnAxes = new OwnAxes(random.Next(8)) };
        var plan = new ChainPlan(problem, [PlanOf(0), PlanOf(1)], 0, 0, null);
        return new Workspace(new ChainModel(plan, VectorWidth.Scalar, Never), Never).Levels[0];
    }

    private static Cone SomeCone(Level level, Random random)
    {
        var tree = new ConeTree<Kernel3>(level);
        Cone cone = tree.Root(random.Next(8), out _);
        for (int splits = random.Next(5); splits > 0; splits--)
        {
            tree.Examine(cone);
            (Cone first, Cone second) = tree.Split(cone);
            cone = random.Next(2) == 0 ? first : second;
        }

        return cone;
    }

    private static Rational Gain(Level level, Ray ray, int item)
    {
        IReadOnlyList<IntegerVector> basis = level.Plan.Forms.Basis;
        Rational[] scaled = [.. basis.Select(form => PowerOfTwo(-form.BitLength) * form[item])];
        return Dot(Of(ray.Direction), [.. level.Image.Coordinates.Select(row => Dot(Of(row), scaled))]);
    }

    // The gains in some direction inside the cone, which may be very near to a face, as whole numbers.
    private static BigInteger[] Inside(Rational[][] gains, Random random)
    {
        Rational[] weights = Array.ConvertAll(gains, _ => random.NextInt64(1, 1L << 60) * PowerOfTwo(80 * random.Next(3)));
        return Array.ConvertAll(
            Indices.Below(Items), item => (PowerOfTwo(400) * Dot(weights, [.. gains.Select(onRay => onRay[item])])).WholePart);
    }
}
