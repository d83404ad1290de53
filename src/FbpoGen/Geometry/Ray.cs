namespace FbpoGen.Geometry;

/// <summary>A direction, with what the zonotope says about it. Neighbouring cones share their rays.</summary>
internal sealed class Ray(int dimension, int signWords)
{
    public double[] Direction { get; } = new double[dimension];

    /// <summary>The direction at unit length, for steering.</summary>
    public double[] Unit { get; } = new double[dimension];

    /// <summary>The best point of the zonotope in this direction, approximately.</summary>
    public double[] Vertex { get; } = new double[dimension];

    /// <summary>The zonotope's own notes on which items gain here.</summary>
    public ulong[] Signs { get; } = signWords == 0 ? [] : new ulong[signWords];

    /// <summary>A proved upper bound on the support function.</summary>
    public double Height { get; set; }

    /// <summary>The Euclidean length of the direction.</summary>
    public double Length { get; set; }

    /// <summary>How many binary places the coordinates need.</summary>
    public int Places { get; set; }
}
