namespace FbpoGen;

/// <summary>
/// Marks a method that every solution must make true. It compares expressions that a term could return, and may join comparisons with
/// <c>&amp;&amp;</c>. Its parameters are like those of a <see cref="TermAttribute">term</see>.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ConstraintAttribute : Attribute
{
    /// <summary>
    /// States the constraint with its <see cref="int"/> parameter at 0, 1 and so on, this many times.
    /// An <see cref="int"/>, or the <c>nameof</c> an <see cref="int"/> property or field.
    /// </summary>
    public object? Repeat { get; set; }
}
