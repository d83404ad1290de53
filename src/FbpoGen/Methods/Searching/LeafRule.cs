namespace FbpoGen.Methods.Searching;

/// <summary>
/// Says when to stop splitting a cone and branch on its open items. Splitting alone never ends: a cone that straddles a wall
/// of the best cell keeps its bound above the optimum at every scale, and many hyperplanes may meet in one flat.
/// </summary>
internal sealed class LeafRule(int dimension)
{
    private const int WarmUp = 4096, Period = 128, LargestSize = 64;

    // A cone is stuck after this many splits in vain. One whose witness only ties may be a leaf with this many more items.
    private const int FewStalls = 3, MoreIfTied = 10;

    private int _size = dimension + 1;
    private long _cones, _leaves;
    private int _recentLeaves;

    public void Reset() => (_size, _cones, _leaves, _recentLeaves) = (dimension + 1, 0, 0, 0);

    /// <summary>Whether splitting seems not to help.</summary>
    /// <param name="cone">The cone.</param>
    /// <param name="isTied">Whether its witness only ties with the incumbent, which no finer corner can change.</param>
    public static bool IsStuck(Cone cone, bool isTied) => isTied || cone.History.Stalled > FewStalls;

    /// <summary>Whether a cone that is stuck has few enough distinct items in doubt to be a leaf.</summary>
    public bool IsFew(int distinct, bool isTied) => distinct <= _size + (isTied ? MoreIfTied : 0);

    /// <summary>Few items are open, or splitting has stopped helping. The more are open, the longer splitting gets to try.</summary>
    public bool IsLeaf(Cone cone) =>
        cone.Open <= _size || (cone.Open != Cone.Crowded && cone.History.Stalled >= 2 * (dimension - 1) * (1 + cone.Open / 32));

    /// <summary>Counts a finished cone. Leaves grow while over a third of the cones are leaves, and shrink below a sixth.</summary>
    public void Finish(bool wasLeaf)
    {
        if (wasLeaf)
            (_leaves, _recentLeaves) = (_leaves + 1, _recentLeaves + 1);
        _cones++;
        if (_cones % Period == 0)
            Adjust();
    }

    private void Adjust()
    {
        if (_cones >= WarmUp && 3 * _leaves > _cones && 3 * _recentLeaves > Period)
            _size = Math.Min(LargestSize, _size + (_size + 3) / 4);
        else if (6 * _recentLeaves < Period)
            _size = Math.Max(dimension + 1, _size * 4 / 5);
        _recentLeaves = 0;
    }
}
