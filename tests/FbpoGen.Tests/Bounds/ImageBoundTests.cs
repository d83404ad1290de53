using System.Numerics;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>The round basis and the factors in it, against their definitions in exact arithmetic.</summary>
public class ImageBoundTests
{
    private const int Dimension = 3, Items = 12;

    private readonly Random _random = new(1);
    private readonly IntegerProblem _problem;
    private readonly BlockForms _forms;
    private readonly RoundBasis _basis;
    private readonly FormImages _factors;

    public ImageBoundTests()
    {
        IntegerForm Form() =>
            new(
                IntegerVector.Own(Enumerable.Range(0, Items).Select(_ => _random.NextInt64(1L << 61)).ToArray()),
                _random.NextInt64());
        _problem = new IntegerProblem(
            [new("x", Items, null), new("y", Items, null)],
            [.. Enumerable.Range(0, Dimension).Select(_ => new IntegerTerm(1, [Form(), Form()]))]);
        _forms = new BlockForms(_problem, 0);
        _basis = new RoundBasis(_forms.Basis, ownAxes: default, Never);
        _factors = new FormImages(_problem.Terms, 0, _forms, _basis);
    }

    [Fact]
    public void A_computed_image_is_within_its_error_of_the_true_one()
    {
        for (int item = 0; item < Items; item++)
        {
            ReadOnlySpan<double> row = _basis.Rows.AsSpan(item * (Dimension + 1), Dimension + 1);
            Rational[] scaled = [.. _forms.Basis.Select(vector => PowerOfTwo(-vector.BitLength) * vector[item])];
            for (int i = 0; i < Dimension; i++)
            {
                AssertWithin(Dot(Of(_basis.Matrix![i]), scaled), row[i], RoundBasis.ItemError(Dimension) * row[Dimension]);
                Assert.InRange(Math.Abs(row[i]), 0, row[Dimension]);
            }
        }
    }

    [Fact]
    public void Fractions_and_inverses_are_enclosed()
    {
        AssertHolds(RoundBasis.Enclose(1, 3, 0), new Rational(1, 3));
        Ball[][] inverse = RoundBasis.Invert([[3], [1, 7]]);
        AssertHolds(inverse[0][0], new Rational(1, 3));
        AssertHolds(inverse[1][0], new Rational(-1, 21));
    }

    [Fact]
    public void A_direction_holds_the_true_one()
    {
        for (int t = 0; t < Dimension; t++)
        {
            Ball[] direction = _basis.Direction(_forms.CombinationOf(t), FormImages.ExponentOf(_forms.Distinct[t]));
            foreach ((Ball ball, Rational truth) in direction.Zip(TrueDirection(t)))
                AssertHolds(ball, truth);
        }
    }

    [Theory]
    [InlineData(1e6, 0)]
    [InlineData(0, 0)]
    [InlineData(1, 1e-6)]
    public void A_factor_is_enclosed_at_every_point_within_the_radius(double size, double radius)
    {
        double[] point = Array.ConvertAll(_random.Vector(Dimension), entry => entry * size);
        var factors = new Ball[Dimension];
        _factors.Enclose<Kernel3>(point, radius, factors);
        for (int t = 0; t < Dimension; t++)
        {
            Rational value = TrueConstant(t) + Dot(TrueDirection(t), Of(point)), spread = Norm(TrueDirection(t)) * Of(radius);
            AssertHolds(factors[t], value + spread);
            AssertHolds(factors[t], value - spread);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void Collapsed_terms_hold_the_true_constant_and_gradient(double radius)
    {
        Ball[] terms = Array.ConvertAll(_random.Vector(Dimension), middle => new Ball(middle, radius));
        double[] gradient = new double[Dimension];
        (Ball constant, double slack) = _factors.Collapse<Kernel3>(terms, gradient);

        Rational[] ends = Array.ConvertAll(terms, term => Of(term.Middle) + Of(radius));
        AssertHolds(constant, Dot(ends, Enumerable.Range(0, Dimension).Select(TrueConstant)));
        Rational TrueGradient(int i) => Dot(ends, Enumerable.Range(0, Dimension).Select(t => TrueDirection(t)[i]));
        Assert.True(Norm(gradient.Select((entry, i) => TrueGradient(i) - Of(entry))) <= Of(slack));
    }

    [Fact]
    public void A_threshold_is_never_above_its_target()
    {
        LevelPlan[] levels =
            [new(0, _forms, SolveMethod.Search, false), new(1, new BlockForms(_problem, 1), SolveMethod.Search, false)];
        var model = new ChainModel(new ChainPlan(_problem, levels, 0, 0, null), VectorWidth.Scalar, Never);
        Rational unit = Of(Math.BitIncrement(model.RoundDown(1)));
        for (int trial = 0; trial < 50; trial++)
        {
            BigInteger target = _random.NextInt64(long.MinValue, long.MaxValue);
            Assert.True(Of(model.RoundDown(target)) <= unit * target);
        }
    }

    private Rational TrueConstant(int term) =>
        PowerOfTwo(-FormImages.ExponentOf(_forms.Distinct[term])) * _forms.Distinct[term].Constant;

    // Solves f × M = the scaled unit vector, by back substitution.
    private Rational[] TrueDirection(int term)
    {
        var direction = new Rational[Dimension];
        Rational scale = PowerOfTwo(_forms.Basis[term].BitLength - FormImages.ExponentOf(_forms.Distinct[term]));
        for (int i = Dimension - 1; i >= 0; i--)
        {
            Rational rest = Enumerable.Range(i + 1, Dimension - i - 1).Select(k => direction[k] * Of(_basis.Matrix![k][i])).Sum();
            direction[i] = Exact.Reduce(((i == term ? scale : Rational.Zero) - rest) / Of(_basis.Matrix![i][i]));
        }

        return direction;
    }
}
