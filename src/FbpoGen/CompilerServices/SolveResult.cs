using System.ComponentModel;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A finished solve, from which a generated solution takes its parts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SolveResult
{
    internal SolveResult(ProblemBuilder builder, Solution solution) => (Builder, Solution) = (builder, solution);

    internal ProblemBuilder Builder { get; }

    internal Solution Solution { get; }

    /// <summary>The chosen items of a block.</summary>
    public Selection<T> Selection<T>(string block) => Builder.SelectionOf<T>(block, Solution.Assignment);

    /// <summary>Each term's share of the value.</summary>
    public TermShares Shares() => new(Builder.SharesAt(Solution.Assignment));
}
