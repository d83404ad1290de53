using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Encloses ⟨gₖ, Direction + Mapᵀv + e⟩ for every free item, over all |v| ≤ radius and |e| ≤ Doubts. It is within
/// radius × √Squares[k] + Margins[k] of Middles[k]. The caller fills in the first three, and its doubts cover the rounding of the
/// inner product with the direction. One instance serves one thread.
/// </summary>
internal sealed class ItemRanges(FreeSpins free, int forms, int items)
{
    private readonly double[] _lengths = new double[forms];

    public Matrix Map { get; } = new(forms, forms);

    public double[] Direction { get; } = new double[forms];

    public double[] Doubts { get; } = new double[forms];

    public double[] Middles { get; } = new double[items];

    public double[] Squares { get; } = new double[items];

    public double[] Margins { get; } = new double[items];

    /// <summary>Room that <see cref="Enclose"/> overwrites, and that the caller may use between calls.</summary>
    public Matrix Scratch { get; } = new(forms, forms);

    public void Enclose(double radius)
    {
        // A squared length is found as a quadratic form, so its rounding is a multiple of (Σ |gₖ[i]| × length of column i)².
        Map.ColumnNorms(_lengths);
        double rounding = Math.Sqrt((3 * forms + 4) * Rounding.Step);
        for (int i = 0; i < forms; i++)
            Doubts[i] += radius * (rounding * _lengths[i] + Rounding.LeastMass);
        free.Project(Middles, Direction);
        free.ProjectMagnitudes(Margins, Doubts);
        free.SquaredLengths(Squares, Map, added: null, Scratch);
        foreach (ref double square in Squares.AsSpan(0, free.Count))
            square = Math.Max(0, square);
    }
}
