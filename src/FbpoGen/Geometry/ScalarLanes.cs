using FbpoGen.CompilerServices;

namespace FbpoGen.Geometry;

/// <summary>One lane: the reference that the SIMD widths are tested against. A mask is 1 or 0.</summary>
internal readonly struct ScalarLanes(double value) : ILanes<ScalarLanes>
{
    private readonly double _value = value;

    public static ScalarLanes Broadcast(double value) => new(value);

    public static ScalarLanes Multiply(ScalarLanes left, ScalarLanes right) => new(left._value * right._value);

    public static ScalarLanes MultiplyAdd(ScalarLanes left, ScalarLanes right, ScalarLanes addend) =>
        new(left._value * right._value + addend._value);

    public static ScalarLanes IsPositive(ScalarLanes value) => new(value._value > 0 ? 1 : 0);

    public static ScalarLanes AddWhere(ScalarLanes mask, ScalarLanes sum, ScalarLanes value) => MultiplyAdd(mask, value, sum);

    public static ulong ToBits(ScalarLanes mask) => (ulong)mask._value;

    public static double Sum(ScalarLanes value) => value._value;
}
