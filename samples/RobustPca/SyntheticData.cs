namespace RobustPca;

/// <summary>Made-up points, the same on every run.</summary>
public static class SyntheticData
{
    public const double TrueDegrees = 20;

    public static Point Outlier { get; } = new(-15, 110);

    /// <summary>Points scattered along a line through the origin.</summary>
    public static Point[] Line(int count)
    {
        var random = new Random(3);
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(TrueDegrees));
        return
        [
            .. from _ in Enumerable.Range(0, count)
               let along = 20 * random.NextDouble() - 10
               let across = random.NextDouble() - 0.5
               select new Point(along * cos - across * sin, along * sin + across * cos),
        ];
    }
}
