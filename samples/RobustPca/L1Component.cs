using FbpoGen;

namespace RobustPca;

/// <summary>
/// The direction that maximizes the sum of the absolute projections of some points. It is the direction of the longest
/// signed sum of the points, whose squared length is a sum of convex squares.
/// </summary>
[FactorizedProblem]
public partial class L1Component
{
    [Block]
    public required IReadOnlyList<Point> Points { get; init; }

    [Term]
    private static double SquaredLength(Selection<Point> points)
    {
        double x = points.SignedSum(p => p.X), y = points.SignedSum(p => p.Y);
        return x * x + y * y;
    }
}
