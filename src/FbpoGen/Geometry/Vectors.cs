using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;

namespace FbpoGen.Geometry;

/// <summary>Slices whose length is a constant for a fixed kernel, so that the kernel's own bounds checks compile away.</summary>
internal static class Vectors<TKernel>
    where TKernel : struct, IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Length(int dimension) => TKernel.Dimension > 0 ? TKernel.Dimension : dimension;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Row(double[] rows, int row, int dimension) => new(rows, row * Length(dimension), Length(dimension));
}
