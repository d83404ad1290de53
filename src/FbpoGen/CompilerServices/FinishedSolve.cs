using System.ComponentModel;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A finished solve, from which a generated solution takes its parts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FinishedSolve
{
    private readonly ProblemBuilder _builder;
    private readonly Assignment _assignment;

    internal FinishedSolve(ProblemBuilder builder, Solution solution, TimeSpan elapsed)
    {
        (_builder, _assignment) = (builder, solution.Assignment);
        Outcome = solution.Outcome with { Statistics = solution.Statistics with { Elapsed = elapsed } };
    }

    internal Outcome Outcome { get; }

    /// <summary>The chosen items of a block.</summary>
    public Selection<T> Selection<T>(string block) => _builder.SelectionOf<T>(block, _assignment);

    /// <summary>Each term's share of the value.</summary>
    public TermShares Shares() => new(_builder.SharesAt(_assignment));
}
