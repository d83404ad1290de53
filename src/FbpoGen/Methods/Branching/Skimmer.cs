namespace FbpoGen.Methods.Branching;

/// <summary>
/// The hot loop of <see cref="TreeSearch"/>, for a last level without limits. It passes over the nodes that hold nothing,
/// in the same order and by the same test, and leaves everything else to the search. One instance serves one thread.
/// </summary>
internal abstract class Skimmer
{
    /// <summary>The nodes that the last call bounded.</summary>
    public long Nodes { get; protected set; }

    /// <summary>
    /// Goes through a subtree until it comes to a leaf that reaches the need, or has run for a millisecond or so.
    /// </summary>
    /// <param name="states">Holds the state of the subtree's root.</param>
    /// <param name="stateAt">The root's row.</param>
    /// <param name="value">The root's value.</param>
    /// <param name="source">Holds the level's slices.</param>
    /// <param name="at">The first slice's row.</param>
    /// <param name="depth">The number of steps above the root, at least 1.</param>
    /// <param name="to">The depth of the leaves.</param>
    /// <param name="rests">The suffix bounds.</param>
    /// <param name="need">The value to reach.</param>
    /// <param name="choices">The level's outcomes. Receives the path to the first node that is not ruled out.</param>
    /// <returns>The length of that path, or 0 when the whole subtree is ruled out.</returns>
    public abstract int Skim(
        Rows states, int stateAt, long value, Rows source, int at, int depth, int to, long[] rests, long need, Span<int> choices);
}
