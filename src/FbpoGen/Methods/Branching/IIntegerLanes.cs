namespace FbpoGen.Methods.Branching;

/// <summary>A SIMD register of 16-, 32- or 64-bit integers. The generator writes one for each width.</summary>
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
