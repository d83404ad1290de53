using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>Each kind of zonotope against the worst true images and directions that its contract allows.</summary>
public class ZonotopeBoundTests
{
    private const int Dimension = 3, Count = 600, Limit = 400;

    public static TheoryData<string> Kinds => ["scalar", "scan", "tree", "limited"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_support_function_is_bounded_from_above(string kind)
    {
        var random = new Random(1);
        double[][] generic = [.. Enumerable.Range(0, Count).Select(_ => random.Vector(Dimension))];
        for (int trial = 0; trial < 6; trial++)
            AssertSupport(kind, generic, random.Vector(Dimension), trial == 0 ? 1e-3 : 0);
        AssertSupport(kind, Absorbed(1e-16), [1, 0, 0], 0);
        AssertSupport(kind, Absorbed(5e-8), [1, 0, 0], 0);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_selections_point_is_within_its_radius(string kind)
    {
        double[][] images = Absorbed(1e-16);
        foreach (int count in new[] { 1, Count })
        {
            Zonotope zonotope = Create(kind, images);
            ulong[] chosen = Bits.Empty(zonotope.Items.Slots);
            for (int item = 0; item < count; item++)
                Bits.Set(chosen, zonotope.Items.SlotOf(item));
            double[] point = new double[Dimension];
            double radius = zonotope.Sum(chosen, point);
            AssertWithin(images.Take(count).Select(image => Of(image[0]) + ImageError(image)).Sum(), point[0], radius);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_item_whose_gain_is_within_the_error_of_zero_stays_open(string kind)
    {
        foreach ((double gain, double slack) in new[] { (1e-15, 0), (-1e-15, 0), (1e-7, 1e-6), (-1e-7, 1e-6) })
        {
            // Every item is the same, so a tree's boxes are as tight as they can be.
            Zonotope zonotope = Create(kind, [.. Enumerable.Repeat(new[] { gain, 1, 0 }, Limit)]);
            ulong[] chosen = Bits.Empty(zonotope.Items.Slots);
            List<int> open = [];
            zonotope.Classify([1, 0, 0], slack, chosen, open);
            Assert.Equal(Limit, open.Count);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_empty_selection_has_no_error(string kind)
    {
        var random = new Random(2);
        Zonotope zonotope = Create(
            kind, [.. Enumerable.Range(0, Count).Select(_ => Array.ConvertAll(random.Vector(Dimension), entry => entry + 2))]);
        Assert.Equal(0, zonotope.TightSupport([-1, -0.3, -0.1], 1e-12).Upper);
    }

    // After the first item, each is small enough to vanish when it is added to it.
    private static double[][] Absorbed(double small) => [[1, 0, 0], .. Enumerable.Repeat(new[] { small, 0, 0 }, Count - 1)];

    private static Rational ImageError(double[] image) => Of(RoundBasis.ItemError(Dimension)) * Of(image.Max(Math.Abs));

    private static void AssertSupport(string kind, double[][] images, double[] direction, double slack)
    {
        Rational[] exact = Of(direction);
        Rational Gain(double[] image) => Dot(Of(image), exact) + ImageError(image) * Norm(exact) + Of(slack) * Of(Math.Abs(image[0]));
        Rational worst =
            images.Select(Gain).Where(gain => gain.Sign > 0).OrderDescending().Take(kind == "limited" ? Limit : Count).Sum();

        Zonotope zonotope = Create(kind, images);
        double[] vertex = new double[Dimension];
        Assert.True(Of(zonotope.Support(direction, slack, vertex).Upper) >= worst);
        Assert.True(Of(zonotope.QuickSupport(direction, slack, vertex).Upper) >= worst);
        Assert.True(Of(zonotope.TightSupport(direction, slack).Upper) >= worst);
    }

    private static Zonotope Create(string kind, double[][] images)
    {
        const int LeafSize = 512;
        double[] rows = [.. images.SelectMany(image => image.Append(image.Max(Math.Abs)))];
        DirectionOrder? order = kind == "tree" ? new DirectionOrder(rows, Dimension, LeafSize, Never) : null;
        var items = new ItemTiles(rows, Dimension, kind == "scalar" ? VectorWidth.Scalar : VectorWidth.Bits128, order?.ItemOfSlot());
        var range = new CountRange(0, Limit);
        return kind switch
        {
            "scalar" => new ScannedZonotope<LoopingKernel, ScalarLanes, ScalarLanes>(items, null),
            "scan" => new ScannedZonotope<Kernel3, Doubles128, Singles128>(items, new CoarseTiles(items)),
            "tree" => new TreeZonotope<Kernel3, Doubles128>(items, new DirectionTree(order!, items, LeafSize), LeafSize),
            _ => new LimitedZonotope<Kernel3, Doubles128>(items, new GroupLimits(new int[images.Length], [range], range)),
        };
    }
}
