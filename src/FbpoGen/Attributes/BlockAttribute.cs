namespace FbpoGen;

/// <summary>Marks a property or field that holds a collection. Each of its items is one yes/no choice.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field, Inherited = false)]
public sealed class BlockAttribute : Attribute;
