namespace RobustPca;

public readonly record struct Point(double X, double Y);

/// <summary>The first principal direction of uncentred points, in degrees from −90 to 90.</summary>
public static class Directions
{
    /// <summary>Ordinary PCA, which squares each projection, so that one far point can outweigh all the rest.</summary>
    public static double Ordinary(IReadOnlyList<Point> points) =>
        double.RadiansToDegrees(Math.Atan2(2 * points.Sum(p => p.X * p.Y), points.Sum(p => p.X * p.X - p.Y * p.Y)) / 2);

    /// <summary>L1-PCA, solved exactly.</summary>
    public static double Robust(IReadOnlyList<Point> points)
    {
        L1Component.Solution best = new L1Component { Points = points }.Solve();
        return double.RadiansToDegrees(Math.Atan(best.Points.SignedSum(p => p.Y) / best.Points.SignedSum(p => p.X)));
    }
}
