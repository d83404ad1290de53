using System.ComponentModel;
using System.Numerics;
using FbpoGen.Methods.Direct;

namespace FbpoGen.CompilerServices;

/// <summary>What a direct solver maximizes: a sum of products of forms in 0/1 variables, all in whole numbers.</summary>
/// <typeparam name="T">The type that it computes in.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct DirectProblem<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly ReadOnlySpan<WordBlock> _blocks;

    internal DirectProblem(ReadOnlySpan<WordBlock> blocks, ReadOnlySpan<T> coefficients, int lastBlock)
    {
        _blocks = blocks;
        Coefficients = coefficients;
        LastBlock = lastBlock;
    }

    /// <summary>The coefficient of each product.</summary>
    public ReadOnlySpan<T> Coefficients { get; }

    /// <summary>The block that is expected to be the quickest to have innermost, at these sizes.</summary>
    public int LastBlock { get; }

    /// <summary>A block, by its number.</summary>
    public DirectBlock<T> this[int block] => new(_blocks[block]);
}
