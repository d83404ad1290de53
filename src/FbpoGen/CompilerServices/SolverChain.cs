using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using FbpoGen.Modeling;
using FbpoGen.Searching;
using FbpoGen.Solving;

namespace FbpoGen.CompilerServices;

/// <summary>A solver that is specialized to one structure. Only generated code derives from it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SolverChain
{
    private readonly ChainLayout _layout;

    /// <summary>Describes the structure.</summary>
    /// <param name="blocks">The name of each level's block, the outermost first.</param>
    /// <param name="dimensions">The dimension of each level's kernel.</param>
    /// <param name="products">For each of the levels' terms, a bit for each level at which it has a factor.</param>
    protected SolverChain(string[] blocks, int[] dimensions, int[] products) =>
        _layout = new ChainLayout(blocks, dimensions, products, CreateLevel)
        {
            IsOptimized = GetType().Assembly.GetCustomAttribute<DebuggableAttribute>() is not { IsJITOptimizerDisabled: true },
        };

    /// <summary>Solves a problem of this structure. When its data call for another plan, the general solver runs instead.</summary>
    public Solution Solve(Problem problem, Assignment? start, SolveOptions? options, CancellationToken cancellationToken) =>
        Solver.Solve(problem, start, _layout, options, cancellationToken);

    /// <summary>Creates one thread's level at a depth, where 0 is the outermost.</summary>
    protected abstract Level CreateLevel(int depth, LevelSetup setup);
}
