using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>Forms the instance that is left once a block is fixed. Only generated code implements it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IChild
{
    /// <summary>Multiplies each term by its factor into the next level's terms, and returns that level's answer.</summary>
    static abstract bool Exceeds(ReadOnlySpan<Ball> terms, ReadOnlySpan<Ball> factors, Level below);
}
