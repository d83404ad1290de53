using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using FbpoGen.Methods.Searching;

namespace FbpoGen.CompilerServices;

/// <summary>A solver that is specialized to one structure. Only generated code derives from it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SolverChain
{
    /// <summary>Describes the structure.</summary>
    /// <param name="blocks">The name of each level's block, the outermost first.</param>
    /// <param name="dimensions">The dimension of each level's kernel.</param>
    /// <param name="products">For each of the levels' terms, a bit for each level at which it has a factor.</param>
    protected SolverChain(string[] blocks, int[] dimensions, int[] products) =>
        Layout = new ChainLayout(blocks, dimensions, products, CreateLevel)
        {
            IsOptimized = GetType().Assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true },
        };

    internal ChainLayout Layout { get; }

    /// <summary>Creates one thread's level at a depth, where 0 is the outermost.</summary>
    protected abstract Level CreateLevel(int depth, LevelSetup setup);
}
