namespace FbpoGen;

/// <summary>
/// Marks a method that is one part of the objective. Each <see cref="Selection{T}"/> parameter stands for the chosen items
/// of the block with its name, ignoring case and a leading underscore.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class TermAttribute : Attribute
{
    /// <summary>
    /// Sums the term with its <see cref="int"/> parameter at 0, 1 and so on, this many times.
    /// An <see cref="int"/>, or the <c>nameof</c> an <see cref="int"/> property or field.
    /// </summary>
    public object? Repeat { get; set; }
}
