namespace FbpoGen.Numerics;

/// <summary>The numbers from one double to another, both included.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public bool IsEmpty => Low > High;

    public double Width => High - Low;

    /// <summary>The part that is also in another. An end that is NaN cuts nothing.</summary>
    public Interval Within(Interval other) => new(other.Low > Low ? other.Low : Low, other.High < High ? other.High : High);

    /// <summary>Encloses the products of a number from each.</summary>
    public Interval Times(Interval other)
    {
        double a = Low * other.Low, b = Low * other.High, c = High * other.Low, d = High * other.High;
        return new Interval(
            Math.BitDecrement(Math.Min(Math.Min(a, b), Math.Min(c, d))), Math.BitIncrement(Math.Max(Math.Max(a, b), Math.Max(c, d))));
    }
}
