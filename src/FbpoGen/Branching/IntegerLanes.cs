using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FbpoGen.Branching;

/// <summary>A SIMD register of 16-, 32- or 64-bit integers.</summary>
internal interface IIntegerLanes<TSelf>
    where TSelf : struct, IIntegerLanes<TSelf>
{
    static abstract TSelf Load(ref byte row, nint at);

    /// <summary>Stores the lanes, and returns them.</summary>
    static abstract TSelf Store(TSelf lanes, ref byte row, nint at);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>Adds lanes that are not negative to a running total, which holds 16-bit lanes in pairs, as 32 bits.</summary>
    static abstract TSelf Gather(TSelf total, TSelf lanes);

    static abstract long Total(TSelf total);
}

internal readonly struct IntegerLanes128<T>(Vector128<T> value) : IIntegerLanes<IntegerLanes128<T>>
    where T : struct
{
    private readonly Vector128<T> _v = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes128<T> Load(ref byte row, nint at) => new(Vector128.LoadUnsafe(ref row, (nuint)at).As<byte, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes128<T> Store(IntegerLanes128<T> lanes, ref byte row, nint at)
    {
        lanes._v.AsByte().StoreUnsafe(ref row, (nuint)at);
        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes128<T> operator +(IntegerLanes128<T> a, IntegerLanes128<T> b) => new(a._v + b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes128<T> operator -(IntegerLanes128<T> a, IntegerLanes128<T> b) => new(a._v - b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes128<T> Max(IntegerLanes128<T> a, IntegerLanes128<T> b) => new(Vector128.Max(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes128<T> Gather(IntegerLanes128<T> total, IntegerLanes128<T> lanes) => new(typeof(T) == typeof(short)
        ? (total._v.AsInt32() + (lanes._v.AsInt32() & Vector128.Create(0xFFFF)) + (lanes._v.AsInt32() >> 16)).As<int, T>()
        : total._v + lanes._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Total(IntegerLanes128<T> total) =>
        typeof(T) == typeof(long) ? Vector128.Sum(total._v.AsInt64()) : Vector128.Sum(total._v.AsInt32());
}

internal readonly struct IntegerLanes256<T>(Vector256<T> value) : IIntegerLanes<IntegerLanes256<T>>
    where T : struct
{
    private readonly Vector256<T> _v = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes256<T> Load(ref byte row, nint at) => new(Vector256.LoadUnsafe(ref row, (nuint)at).As<byte, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes256<T> Store(IntegerLanes256<T> lanes, ref byte row, nint at)
    {
        lanes._v.AsByte().StoreUnsafe(ref row, (nuint)at);
        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes256<T> operator +(IntegerLanes256<T> a, IntegerLanes256<T> b) => new(a._v + b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes256<T> operator -(IntegerLanes256<T> a, IntegerLanes256<T> b) => new(a._v - b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes256<T> Max(IntegerLanes256<T> a, IntegerLanes256<T> b) => new(Vector256.Max(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes256<T> Gather(IntegerLanes256<T> total, IntegerLanes256<T> lanes) => new(typeof(T) == typeof(short)
        ? (total._v.AsInt32() + (lanes._v.AsInt32() & Vector256.Create(0xFFFF)) + (lanes._v.AsInt32() >> 16)).As<int, T>()
        : total._v + lanes._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Total(IntegerLanes256<T> total) =>
        typeof(T) == typeof(long) ? Vector256.Sum(total._v.AsInt64()) : Vector256.Sum(total._v.AsInt32());
}

internal readonly struct IntegerLanes512<T>(Vector512<T> value) : IIntegerLanes<IntegerLanes512<T>>
    where T : struct
{
    private readonly Vector512<T> _v = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes512<T> Load(ref byte row, nint at) => new(Vector512.LoadUnsafe(ref row, (nuint)at).As<byte, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes512<T> Store(IntegerLanes512<T> lanes, ref byte row, nint at)
    {
        lanes._v.AsByte().StoreUnsafe(ref row, (nuint)at);
        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes512<T> operator +(IntegerLanes512<T> a, IntegerLanes512<T> b) => new(a._v + b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes512<T> operator -(IntegerLanes512<T> a, IntegerLanes512<T> b) => new(a._v - b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes512<T> Max(IntegerLanes512<T> a, IntegerLanes512<T> b) => new(Vector512.Max(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IntegerLanes512<T> Gather(IntegerLanes512<T> total, IntegerLanes512<T> lanes) => new(typeof(T) == typeof(short)
        ? (total._v.AsInt32() + (lanes._v.AsInt32() & Vector512.Create(0xFFFF)) + (lanes._v.AsInt32() >> 16)).As<int, T>()
        : total._v + lanes._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Total(IntegerLanes512<T> total) =>
        typeof(T) == typeof(long) ? Vector512.Sum(total._v.AsInt64()) : Vector512.Sum(total._v.AsInt32());
}
