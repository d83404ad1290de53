using System.Runtime.Intrinsics;

namespace FbpoGen.Numerics;

/// <summary>A SIMD register size. The value is the number of doubles that it holds.</summary>
internal enum VectorWidth
{
    Scalar = 1,
    Bits128 = 2,
    Bits256 = 4,
    Bits512 = 8,
}

internal static class VectorWidths
{
    public static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;
}
