using System.ComponentModel;
using System.Numerics;
using FbpoGen.Methods.Direct;

namespace FbpoGen.CompilerServices;

/// <summary>The paper's algorithm as nested loops, for one structure. Only generated code derives from it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class DirectAlgorithm
{
    /// <summary>Describes the structure.</summary>
    /// <param name="products">For each product and block, the number of its form there, or −1 for none.</param>
    /// <param name="lastBlocks">The blocks for which there are loops that have that block innermost.</param>
    /// <param name="limitedBlocks">The blocks that have count limits.</param>
    protected DirectAlgorithm(int[][] products, int[] lastBlocks, int[] limitedBlocks) =>
        Layout = new DirectLayout(products, lastBlocks, limitedBlocks);

    internal DirectLayout Layout { get; }

    internal T Run<T>(DirectProblem<T> problem)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> => Maximize(problem);

    /// <summary>Gives the optimum, and leaves each block but the last held at a cell that reaches it.</summary>
    /// <typeparam name="T">long or Int128. No sum of products of the data overflows it.</typeparam>
    protected abstract T Maximize<T>(DirectProblem<T> problem)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>;
}
