using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>A finished solve, from which a generated solution takes its parts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FinishedSolve
{
    private readonly TermShares _shares;

    internal FinishedSolve(
        (IItemList Items, int[] Chosen)[] blocks, TermShares shares, IOutcomeSource source, ConstraintSlacks? slacks = null) =>
        (Blocks, _shares, Source, Slacks) = (blocks, shares, source, slacks ?? ConstraintSlacks.None);

    /// <summary>The room that is left in each constraint.</summary>
    public ConstraintSlacks Slacks { get; }

    /// <summary>Each block's items, and the positions of the chosen ones in rising order.</summary>
    internal (IItemList Items, int[] Chosen)[] Blocks { get; }

    internal IOutcomeSource Source { get; }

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
        foreach ((IItemList items, int[] chosen) in Blocks)
        {
            if (items.Block == block)
                return ((ItemList<T>)items).SelectionOf(chosen);
        }

        throw new ArgumentException($"There is no block '{block}'.", nameof(block));
    }

    /// <summary>Each term's share of the value.</summary>
    public TermShares Shares() => _shares;

    internal FinishedSolve With(ConstraintSlacks slacks) => new(Blocks, _shares, Source, slacks);
}
