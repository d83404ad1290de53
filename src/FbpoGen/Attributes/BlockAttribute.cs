namespace FbpoGen;

/// <summary>Marks a property or field that holds a collection. Each of its items is one yes/no choice.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field, Inherited = false)]
public sealed class BlockAttribute : Attribute
{
    /// <summary>
    /// The <c>nameof</c> a property or field of the items that identifies each. Items are then found by it, and not by equality,
    /// and a solution can be stored.
    /// </summary>
    public string? Key { get; set; }
}
