using FbpoGen.Modeling;

namespace FbpoGen.Formats;

/// <summary>The sizes past which a file is refused. Each is checked before anything that large is allocated.</summary>
internal static class InputLimits
{
    public const int FileBytes = 2_000_000_000;

    public const int PipeBytes = 500_000_000;

    public const int Variables = Block.MostVariables;

    /// <summary>Of a dense table.</summary>
    public const int Entries = 100_000_000;

    public const int Modes = 32;

    public const int Degree = 1_000;

    /// <summary>Of the products that multiplying out adds to an explicit polynomial.</summary>
    public const int Products = 5_000_000;

    public const int Digits = 10_000;

    public const int Exponent = 10_000;

    /// <summary>The space that a file's long numbers may take, once each list of them is over one denominator.</summary>
    public const long LongNumberBytes = 256 << 20;
}
