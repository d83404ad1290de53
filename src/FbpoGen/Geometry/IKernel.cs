using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>
/// The arithmetic of one block, for a fixed dimension. Only generated code implements it. Items come in tiles: one
/// register for each coordinate, with one item in each lane.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernel : IArrangementKernel
{
    /// <summary>The length of every vector, or 0 for a kernel that takes any.</summary>
    static abstract int Dimension { get; }

    /// <summary>The dot product.</summary>
    static abstract double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b);

    /// <summary>The dot product of a − b and c − d.</summary>
    static abstract double DotOfDifferences(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, ReadOnlySpan<double> d);

    /// <summary>The sum of the magnitudes.</summary>
    static abstract double Norm(ReadOnlySpan<double> a);

    /// <summary>Writes scale × a.</summary>
    static abstract void Scale(double scale, ReadOnlySpan<double> a, Span<double> result);

    /// <summary>Writes a + scale × b: the update of a corner or of a dual basis. The result may be a itself.</summary>
    static abstract void AddScaled(ReadOnlySpan<double> a, double scale, ReadOnlySpan<double> b, Span<double> result);

    /// <summary>The support function: adds to the vertex every item that gains in the direction.</summary>
    static abstract void AddVertex<TLanes>(ReadOnlySpan<TLanes> tiles, ReadOnlySpan<double> direction, Span<double> vertex)
        where TLanes : struct, ILanes<TLanes>;

    /// <summary>Writes each item's gain in the direction.</summary>
    static abstract void Gains<TLanes>(ReadOnlySpan<TLanes> tiles, ReadOnlySpan<double> direction, Span<TLanes> gains)
        where TLanes : struct, ILanes<TLanes>;
}
