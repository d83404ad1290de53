using FbpoGen.Geometry;

namespace FbpoGen.Methods.Searching;

/// <summary>A simplicial cone within one orthant. Its rays are exact, and each has 1-norm 1.</summary>
internal sealed class Cone(int dimension)
{
    public const int CornerRow = 0, HeightsRow = 1, FirstDualRow = 2;

    /// <summary>A count of open items that stands for "many".</summary>
    public const int Crowded = int.MaxValue;

    public Ray[] Rays { get; } = new Ray[dimension];

    /// <summary>The computed corner, the rays' heights, and then the approximate dual basis of the rays.</summary>
    public double[] Rows { get; } = new double[(dimension + FirstDualRow) * dimension];

    /// <summary>Some true corner is within this of the computed one, in every coordinate.</summary>
    public double Radius { get; set; }

    /// <summary>The halves, when they are kept for the next parent.</summary>
    public (Cone First, Cone Second)? Halves { get; set; }

    /// <summary>How many items are in doubt here, or −1 before the cone is examined.</summary>
    public int Open { get; set; }

    /// <summary>The edge to split, once the cone is examined.</summary>
    public (int A, int B) Edge { get; set; }

    /// <summary>The fewest open items in this cone's ancestors, and how many splits have passed since that fell.</summary>
    public (int Fewest, int Stalled) History { get; set; }

    /// <summary>Whether its orthant is on the negative side of an axis.</summary>
    public bool IsNegativeAlong(int axis)
    {
        foreach (Ray ray in Rays)
        {
            if (ray.Direction[axis] < 0)
                return true;
        }

        return false;
    }
}
