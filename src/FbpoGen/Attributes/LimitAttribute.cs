namespace FbpoGen;

/// <summary>
/// Bounds how many of a block's items are chosen. Each count is an <see cref="int"/>, or the <c>nameof</c> an
/// <see cref="int"/> property or field. A block may have overall limits, and limits per one grouping.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field, AllowMultiple = true, Inherited = false)]
public sealed class LimitAttribute : Attribute
{
    /// <summary>The fewest items that may be chosen.</summary>
    public object? AtLeast { get; set; }

    /// <summary>The most items that may be chosen.</summary>
    public object? AtMost { get; set; }

    /// <summary>The number of items that must be chosen.</summary>
    public object? Exactly { get; set; }

    /// <summary>The <c>nameof</c> a property or field of the items. The limit then holds among the items that agree on it.</summary>
    public string? Per { get; set; }
}
