using FbpoGen.CompilerServices;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

public class BallTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1e-3)]
    [InlineData(1e-20, 1)]
    [InlineData(1e-170, 0)]
    public void Results_hold_those_of_the_operands_ends(double size, double radius)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            Ball Draw() => new(size * (random.NextDouble() - 0.5) / 3, radius * random.NextDouble() / 3);
            Rational[] Ends(Ball ball) => [Of(ball.Middle) - Of(ball.Radius), Of(ball.Middle) + Of(ball.Radius)];
            (Ball left, Ball right) = (Draw(), Draw());
            foreach ((Rational a, Rational b) in Ends(left).SelectMany(a => Ends(right).Select(b => (a, b))))
            {
                AssertHolds(left * right, a * b);
                AssertHolds(left.Plus(right), a + b);
                Assert.True(Of(left.Upper) >= a);
            }
        }
    }

    [Fact]
    public void What_is_not_a_number_is_never_below_a_limit() => Assert.False(new Ball(double.NaN, 0).IsBelow(double.MaxValue));
}
