using System.ComponentModel;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A finished solve, from which a generated solution takes its parts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FinishedSolve
{
    private readonly TermShares _shares;

    internal FinishedSolve(IReadOnlyList<HeldBlock> blocks, Assignment assignment, TermShares shares, Outcome outcome) =>
        (Blocks, Assignment, _shares, Outcome) = (blocks, assignment, shares, outcome);

    internal IReadOnlyList<HeldBlock> Blocks { get; }

    internal Assignment Assignment { get; }

    internal Outcome Outcome { get; }

    /// <summary>What a solve of a problem class would have returned, had it been cancelled at a report.</summary>
    public static FinishedSolve At(SolveProgress progress, Type problem)
    {
        ArgumentNullException.ThrowIfNull(progress);
        ArgumentNullException.ThrowIfNull(problem);
        return progress.Source is ProblemBuilder builder && builder.ProblemType == problem
            ? builder.SoFar(progress)
            : throw new ArgumentException($"The report does not come from a solve of '{problem.Name}'.", nameof(progress));
    }

    /// <summary>The chosen items of a block.</summary>
    public Selection<T> Selection<T>(string block)
    {
        HeldBlock held = Blocks.Single(entry => entry.Block.Name == block);
        return ((ItemList<T>)held.Items).SelectionOf(Assignment.Chosen(held.Block));
    }

    /// <summary>Each term's share of the value.</summary>
    public TermShares Shares() => _shares;
}
