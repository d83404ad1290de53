using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using FbpoGen.Methods.Searching;

namespace FbpoGen.CompilerServices;

/// <summary>A solver that is specialized to one structure. Only generated code derives from it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SolverChain
{
    private readonly ChainLayout _layout;
    private readonly string[]? _names;

    /// <summary>Describes the structure.</summary>
    /// <param name="blocks">The number of each level's block, the outermost first.</param>
    /// <param name="dimensions">The dimension of each level's kernel.</param>
    /// <param name="products">For each of the levels' terms, a bit for each level at which it has a factor.</param>
    protected SolverChain(int[] blocks, int[] dimensions, int[] products) =>
        _layout = new ChainLayout(blocks, dimensions, products, CreateLevel)
        {
            IsOptimized = GetType().Assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true },
        };

    /// <summary>The same with the blocks' names, as the code that release 1.0 generated gives them.</summary>
    protected SolverChain(string[] blocks, int[] dimensions, int[] products)
        : this(Array.Empty<int>(), dimensions, products) => _names = blocks;

    internal ChainLayout LayoutOver(List<HeldBlock> blocks) => _names is null
        ? _layout
        : _layout with { Blocks = Array.ConvertAll(_names, name => blocks.FindIndex(block => block.Items.Block == name)) };

    /// <summary>Creates one thread's level at a depth, where 0 is the outermost.</summary>
    protected abstract Level CreateLevel(int depth, LevelSetup setup);
}
