using FbpoGen.Modeling;
using FbpoGen.Presolve;

namespace FbpoGen.Solving;

/// <summary>One set of linked blocks as a draft, with the valid selections that a formulation holds for it.</summary>
internal sealed class HeldDraft
{
    private readonly LinkedBlocks _linked;
    private readonly Sense _sense;

    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public HeldDraft(LinkedBlocks linked, Sense sense, Assignment? start, int[]?[]? shortlists = null)
    {
        (_linked, _sense, Shortlists) = (linked, sense, shortlists);
        Draft = new Draft(linked, sense, shortlists);
        Selections = Draft.Nearest(start);
    }

    public Draft Draft { get; }

    public ulong[][] Selections { get; }

    /// <summary>The items that each block keeps to. Null if none has lost any.</summary>
    public int[]?[]? Shortlists { get; }

    /// <summary>The same blocks, kept to these items.</summary>
    /// <exception cref="InfeasibleException">Those cannot meet a block's limits.</exception>
    public HeldDraft With(int[]?[]? shortlists, Assignment? start) =>
        shortlists?.Any(items => items is not null) == true ? new HeldDraft(_linked, _sense, start, shortlists) : this;
}
