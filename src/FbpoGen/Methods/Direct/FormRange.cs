using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.CompilerServices;

/// <summary>The values that a form of a <see cref="DirectBlock{T}"/> can have, count limits aside.</summary>
/// <typeparam name="T">The type that the solver computes in.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct FormRange<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly T _least, _width;

    internal FormRange(long least, long width) => (_least, _width) = (T.CreateTruncating(least), T.CreateTruncating(width));

    /// <summary>The most that the form can be worth at a price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T MostAt(T price) => price * _least + Words.PositivePart(price) * _width;
}
