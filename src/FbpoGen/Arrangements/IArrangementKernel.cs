using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>The fixed-dimension arithmetic behind listing an arrangement's cells. Only generated code implements it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IArrangementKernel
{
    /// <summary>
    /// One step of fraction-free elimination. Entry j of each row becomes the determinant
    /// (row[j] × pivot[column] − row[column] × pivot[j]) / divisor, rounded after each operation.
    /// </summary>
    /// <param name="rows">The rows, end to end, each as long as <paramref name="pivot"/>.</param>
    /// <param name="pivot">The pivot row.</param>
    /// <param name="column">The pivot column.</param>
    /// <param name="divisor">Divides every determinant.</param>
    /// <param name="result">Receives the new rows.</param>
    static abstract void Eliminate(
        ReadOnlySpan<double> rows, ReadOnlySpan<double> pivot, int column, double divisor, Span<double> result);
}
