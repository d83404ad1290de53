using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>A SIMD register of floating-point numbers, or just one. Only generated code uses it.</summary>
/// <typeparam name="TSelf">The implementing type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    /// <summary>The value in every lane.</summary>
    static abstract TSelf Broadcast(double value);

    /// <summary>The products, lane by lane.</summary>
    static abstract TSelf Multiply(TSelf left, TSelf right);

    /// <summary>Left × right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>A mask of the lanes that are above zero.</summary>
    static abstract TSelf IsPositive(TSelf value);

    /// <summary>The sum, plus the value in the lanes of the mask.</summary>
    static abstract TSelf AddWhere(TSelf mask, TSelf sum, TSelf value);

    /// <summary>The mask with one bit per lane.</summary>
    static abstract ulong ToBits(TSelf mask);

    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(TSelf value);
}
