using FbpoGen.Matrices;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>
/// Each inequality in Relax's proof, against exact arithmetic. Without rounding most are equalities at the points chosen here, so each
/// fails if its error term is left out.
/// </summary>
public class RelaxBoundTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 4)];

    [Theory]
    [InlineData(new[] { 9, 9 })]
    [InlineData(new[] { 1, 1, 1 })]
    [InlineData(new[] { 4, 4, 4, 4 })]
    public void The_expansion_bounds_the_objective_and_its_derivatives_on_the_box(int[] sizes)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, sizes, terms: 2, bits: 46).Prove();
            Expansion expansion = chain.Expansion;
            for (int trial = 0; trial < 8; trial++)
            {
                Rational[] u = chain.RandomMove(), z = u.Plus(Of(chain.Free.Centre));
                AssertAtMost(chain.Image.ExactValue(z), Upper(expansion, u) + Of(expansion.Error));
                Rational[] slopes = Of(expansion.Gradient).Plus(expansion.Square.Times(u), 2);
                for (int i = 0; i < z.Length; i++)
                {
                    Rational derivative = chain.Image.ExactValue([.. z[..i], z[i] + 1, .. z[(i + 1)..]]) - chain.Image.ExactValue(z);
                    AssertAtMost(Rational.Abs(derivative - slopes[i]), Of(expansion.Drift[i]));
                }
            }
        }
    }

    [Fact]
    public void A_priced_range_adds_nothing_negative_at_its_very_end()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, [9, 9], terms: 3);
            int axis = chain.Forms;
            Rational[] u = chain.RandomMove(), direction = Of(chain.Model.Axes.All[axis]);
            double end = Exact.ToDouble(Dot(direction, u.Plus(Of(chain.Free.Centre))));
            (chain.Node.Low[axis], chain.Node.High[axis], chain.Node.Prices[axis]) =
                (Math.BitDecrement(end), Math.BitIncrement(end), 1e6);
            Lagrangian lagrangian = chain.Prove().Lagrangian;

            AssertAtMost(Rational.Abs(Dot(direction, u) + Of(lagrangian.Offsets[0])), Of(lagrangian.Halves[0]));
            AssertAtMost(chain.Image.ExactValue(u.Plus(Of(chain.Free.Centre))), Upper(lagrangian, u));
        }
    }

    [Fact]
    public void A_narrow_range_far_from_the_centre_survives_multiplying_out_its_huge_excess()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, [9, 9, 9], terms: 1);
            Rational[] u = chain.RandomMove();
            double form = Exact.ToDouble(u[0] + Of(chain.Free.Centre[0]));
            (chain.Node.Low[0], chain.Node.High[0]) = (form - 1e-12, form + 1e-12);
            chain.Expansion.On(chain.Free.Centre, chain.Node.Low, chain.Node.High);
            chain.Lagrangian.Load(chain.Node, chain.Free.Centre, chain.Expansion, imageError: 0);
            chain.Lagrangian.Price([]);
            AssertAtMost(Upper(chain.Expansion, u), Upper(chain.Lagrangian, u));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_Lagrangian_carries_the_errors_of_the_expansion_and_of_the_image(int seed)
    {
        RelaxChain chain = RelaxChain.Of(seed, [9, 9], terms: 3).Prove();
        chain.Lagrangian.Load(chain.Node, chain.Free.Centre, chain.Expansion, imageError: 0.25);
        chain.Lagrangian.Price([]);
        Assert.True(chain.Lagrangian.Constant - 0.25 - chain.Expansion.Value >= chain.Expansion.Error);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(2)]
    public void The_ellipsoid_holds_the_items_in_every_direction_even_a_thin_one(int size)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, [size, size], terms: 4).Prove();
            AssertAtMost(Of(chain.Node.Weights).Sum(), Of(chain.Pass.Ellipsoid.Total));
            Rational[] p = Of(chain.Random.Vector(chain.Forms));
            Rational[] along =
                [.. chain.Image.Blocks.SelectMany(block => block.Weights.TransposeTimes(p[block.FirstForm..][..block.Forms]))];

            // Each summand is rounded up, which keeps the fractions short.
            Rational gram = along.Select((g, k) => Exact.Floor(g * g / Of(chain.Node.Weights[k]) * PowerOfTwo(200)) + 1)
                .Select(whole => whole * PowerOfTwo(-200)).Sum();
            AssertAtMost(gram, Square(chain.Pass.Ellipsoid.Root.Times(p)));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_round_form_bounds_the_Lagrangian_and_the_certificate_bounds_that(int seed)
    {
        RelaxChain chain = RelaxChain.Of(seed, [20, 20], terms: 3).Prove();
        (Lagrangian lagrangian, RoundForm form, Pass pass) = (chain.Lagrangian, chain.Form, chain.Pass);
        for (int trial = 0; trial < 10; trial++)
        {
            Rational[] y = chain.RandomRound(), u = pass.Ellipsoid.Root.TransposeTimes(y);
            Rational round = RelaxChain.Quadratic(form.Constant, Of(form.Linear), form.Square, y);
            AssertAtMost(Upper(lagrangian, u), round);

            Rational spare = Of(pass.Certificate.Scale) * (Of(pass.Ellipsoid.Total) - Square(y));
            AssertAtMost(round, Of(pass.Certificate.Bound) - Square(pass.Factor.Times(y).Plus(Of(pass.Pull), -1)) - spare);
        }
    }

    [Fact]
    public void A_constant_that_dwarfs_the_rest_is_rounded_up()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, [9, 9], terms: 2).Prove();
            Pass pass = chain.Pass;
            chain.Lagrangian.Load(chain.Node, chain.Free.Centre, chain.Expansion, imageError: 1e9);
            chain.Lagrangian.Price([]);
            chain.Form.Load(chain.Lagrangian, pass.Ellipsoid, chain.Free);
            var triangles = new Triangles(chain.Model.Kernels, chain.Forms);
            Certificate certificate = chain.Form.Certify(pass.Certificate.Scale, pass.Factor, pass.Pull, triangles)!.Value;
            Rational rest = Of(certificate.Scale) * Of(pass.Ellipsoid.Total) + Square(Of(pass.Pull));
            AssertAtMost(Of(chain.Lagrangian.Constant) + rest, Of(certificate.Bound));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_region_s_shape_misses_the_forms_by_no_more_than_its_blur(int seed)
    {
        RelaxChain chain = RelaxChain.Of(seed, [20, 20], terms: 3).Prove(gap: 1);
        Rational[] y = chain.RandomRound(), v = chain.Pass.Factor.Times(y).Plus(Of(chain.Pass.Pull), -1);
        Rational[] z = chain.Pass.Ellipsoid.Root.TransposeTimes(y).Plus(Of(chain.Free.Centre));
        Rational[] misses = z.Plus(Of(chain.Region.Middle), -1).Plus(chain.Pass.Shape.TransposeTimes(v), -1);
        for (int i = 0; i < misses.Length; i++)
            AssertAtMost(Rational.Abs(misses[i]), Of(chain.Region.Blur[i]));
    }

    [Fact]
    public void A_region_that_is_one_point_leaves_each_range_its_blur()
    {
        RelaxChain chain = RelaxChain.Of(1, [20, 20], terms: 3).Prove();
        Array.Fill(chain.Region.Blur, 1e-3);
        Array.Fill(chain.Node.Low, double.NegativeInfinity);
        Array.Fill(chain.Node.High, double.PositiveInfinity);
        Assert.True(chain.Region.Narrow(chain.Node));
        Assert.All(chain.Node.Low.Zip(chain.Node.High), range => Assert.InRange(range.Second - range.First, 2e-3, 2e-2));
    }

    [Fact]
    public void A_range_is_rounded_outward()
    {
        var node = new RelaxNode([], [], [0], [2], [0]);
        Assert.True(node.Narrow(0, middle: 1, reach: 1e-20) && node.Low[0] < 1 && node.High[0] > 1);
    }

    [Fact]
    public void A_node_with_no_free_item_keeps_its_own_point_along_an_axis()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, [5, 5], terms: 12);
            sbyte[][] spins = chain.Image.Spins(chain.Random);
            RelaxNode leaf = chain.Node.Fix([.. spins.SelectMany(block => block)]);
            Assert.True(chain.Tightener.TryLoad(leaf));
            Rational along = Dot(Of(chain.Model.Axes.All[chain.Forms]), Of(chain.Image.Point(spins)));
            AssertAtMost(Of(leaf.Low[chain.Forms]), along);
            AssertAtMost(along, Of(leaf.High[chain.Forms]));
        }
    }

    [Theory]
    [InlineData("gains")]
    [InlineData("drift")]
    [InlineData("blur")]
    public void No_gain_is_trusted_beyond_what_it_can_be_off_by(string source)
    {
        RelaxChain chain = RelaxChain.Of(1, [20, 20], terms: 3).Prove();
        var rule = new GainRule(chain.Free, new ItemRanges(chain.Free, chain.Forms, chain.Model.Items), chain.Model.Kernels);
        double[][] gainErrors = [new double[20], new double[20]];
        sbyte[] decided = new sbyte[40];
        rule.Decide(chain.Region, chain.Expansion, gainErrors, decided);
        Assert.DoesNotContain((sbyte)0, decided);

        double[][] raised = source switch { "gains" => gainErrors, "drift" => [chain.Expansion.Drift], _ => [chain.Region.Blur] };
        foreach (double[] errors in raised)
            Array.Fill(errors, 1e6);
        rule.Decide(chain.Region, chain.Expansion, gainErrors, decided);
        Assert.Equal(new sbyte[40], decided);
    }

    [Fact]
    public void A_length_that_cancels_in_its_square_is_still_covered()
    {
        // The two forms nearly agree, and the map takes their difference.
        var random = new Random(1);
        long[] weights = Array.ConvertAll(new long[50], _ => random.NextInt64(1L << 38, 1L << 39));
        IntegerTerm Term(long[] own) =>
            new(1, [new IntegerForm(IntegerVector.Own(own), 0), new IntegerForm(IntegerVector.Own(new[] { 1L }), 0)]);
        IntegerTerm[] terms = [Term(weights), Term([.. weights.Select(weight => weight + 1)])];
        var chain = new RelaxChain(new IntegerProblem([new("x", 50, null), new("y", 1, null)], terms), random);
        var ranges = new ItemRanges(chain.Free, chain.Forms, chain.Model.Items);
        (ranges.Map[0, 0], ranges.Map[0, 1]) = (0.7, -0.7);
        ranges.Enclose(radius: 1);
        Matrix items = chain.Image.Blocks[0].Weights;
        for (int k = 0; k < weights.Length; k++)
            AssertAtMost(
                Rational.Abs(Of(0.7) * (Of(items[0, k]) - Of(items[1, k]))), Of(Math.Sqrt(ranges.Squares[k]) + ranges.Margins[k]));
    }

    /// <summary>With dependent forms the miss is large. With one term it is so small that it is often measured as 0.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(1)]
    public void The_cost_rule_allows_for_what_its_inverse_misses(int terms)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            RelaxChain chain = RelaxChain.Of(seed, [2, 2], terms).Prove();
            var ranges = new ItemRanges(chain.Free, chain.Forms, chain.Model.Items);
            double radius = new CostRule(chain.Free, ranges, chain.Model.Kernels, chain.Forms).Invert(chain.Region);
            Rational[] y = chain.RandomRound(), p = ranges.Map.TransposeTimes(chain.Pass.Factor.Times(y));
            Rational miss = Square(y.Plus(chain.Pass.Ellipsoid.Root.Times(p), -1));
            AssertAtMost(Of(chain.Pass.Certificate.Scale) * miss, Of(radius) * Of(radius));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_cost_rule_allows_for_the_rounding_of_its_middles(int seed)
    {
        RelaxChain chain = RelaxChain.Of(seed, [20, 20], terms: 3).Prove();
        var ranges = new ItemRanges(chain.Free, chain.Forms, chain.Model.Items);
        new CostRule(chain.Free, ranges, chain.Model.Kernels, chain.Forms).TryDecide(chain.Region, new sbyte[40]);
        Rational[] p = ranges.Map.TransposeTimes(Of(chain.Pass.Pull));
        Rational[] middles =
            [.. chain.Image.Blocks.SelectMany(block => block.Weights.TransposeTimes(p[block.FirstForm..][..block.Forms]))];
        for (int k = 0; k < middles.Length; k++)
            AssertWithin(middles[k], ranges.Middles[k], ranges.Margins[k]);
    }

    private static Rational Upper(Lagrangian lagrangian, Rational[] u) =>
        Of(lagrangian.Constant) + 2 * Dot(Of(lagrangian.Linear), u) + Dot(u, lagrangian.Square.Times(u));

    private static Rational Upper(Expansion expansion, Rational[] u) =>
        Of(expansion.Value) + Dot(Of(expansion.Gradient), u) + Dot(u, expansion.Square.Times(u))
        + Dot(Of(expansion.Excess), u.Plus(Of(expansion.Away)).Select(offset => offset * offset));
}
