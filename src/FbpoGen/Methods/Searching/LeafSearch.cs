using System.Diagnostics;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Finishes a cone by branching on its open items. Ties can defeat the branches' bounds, so once the branches outnumber the cells of
/// the open items' arrangement, the cells are listed instead. Either can pause, and go on in a later task.
/// </summary>
internal sealed class LeafSearch<TKernel> : IVertexSink
    where TKernel : struct, IKernel
{
    // With more open items, the cells are listed at once.
    private const int MostBranched = 256;

    // Limits put a wall between each two items. Past this many walls, or four for each item, a leaf only branches.
    private const int MostWalls = 1 << 17;

    // A leaf does not pause before it has done this many times the work of finding its open items, which it must do again.
    private const int WorkPerLoad = 4;

    private readonly OuterLevel _level;
    private readonly Workspace _workspace;
    private readonly OpenItems<TKernel> _open;
    private readonly LeafBranches<TKernel> _branches;
    private readonly double[] _point;
    private long _pauseAt;

    public LeafSearch(OuterLevel level, CornerJudge<TKernel> judge)
    {
        (_level, _workspace, _point) = (level, level.Workspace, new double[level.Gradient.Length]);
        _open = new OpenItems<TKernel>(level);
        _branches = new LeafBranches<TKernel>(level, judge, _open);
    }

    private bool CanWalk
    {
        get
        {
            if (_open.Limits is not { } limits || _open.Count <= MostBranched)
                return true;
            double walls = Math.Min(RankingWalls.CountFor(limits), RankingWalls.CountAmong(_open.Distinct));
            return walls <= Math.Max(MostWalls, 4.0 * _open.Count);
        }
    }

    /// <inheritdoc cref="OpenItems{TKernel}.Forget"/>
    public void Forget() => _open.Forget();

    /// <summary>About how many distinct items a leaf would have, or 0 if the solve is halted.</summary>
    public int CountDistinct(Cone cone) => _open.TryLoad(cone) ? _open.Distinct : 0;

    /// <summary>Whether it has found a witness, or was halted and has not handed back what is left.</summary>
    /// <param name="cone">The cone.</param>
    /// <param name="from">Where an earlier task has left it, if one has.</param>
    /// <param name="share">The share of the stage that this much of it is.</param>
    public bool Exceeds(Cone cone, LeafCursor? from, double share)
    {
        long start = _workspace.Work;
        if (!_open.TryLoad(cone))
            return true;
        _pauseAt = Math.Max(_level.PauseAt, _workspace.Work + WorkPerLoad * (_workspace.Work - start));
        int handedBack = _workspace.Leftovers.Tasks.Count;
        bool exceeds = Search(cone, from is not null && from.Fingerprint == _open.Fingerprint() ? from : null);
        _workspace.Leftovers.Weigh(handedBack, share);
        return exceeds;
    }

    bool IVertexSink.Exceeds(ReadOnlySpan<ulong> selection)
    {
        ItemTiles items = _level.Zonotope.Items;
        _open.Decided.CopyTo(_point, 0);
        double mass = 0;
        foreach (int slot in _open.Slots)
            Bits.Clear(_level.Selection, slot);
        foreach (int k in Bits.Members(selection))
        {
            int slot = _open.Slots[k];
            Bits.Set(_level.Selection, slot);
            items.AddTo(_point, slot);
            mass += items.Masses[slot];
        }

        _workspace.Meter.Spend(4L * _open.Count);
        return _open.Try(_point, mass);
    }

    private bool Search(Cone cone, LeafCursor? from)
    {
        bool canWalk = CanWalk;
        if (canWalk && (from is LeafCursor.AtPiece || _open.Count > MostBranched))
            return Walk(cone, (from as LeafCursor.AtPiece)?.Piece ?? 0);

        _branches.Begin(cone, canWalk);
        if (from is LeafCursor.AtBranch branch)
            _branches.MoveTo(branch);
        return _branches.Run(cone, _pauseAt) switch
        {
            BranchEnd.Done => false,
            BranchEnd.GivenUp => canWalk ? Walk(cone, first: 0) : Search(cone, from: null),
            BranchEnd.Exceeds when !_level.IsInterrupted => true,
            _ => HandBack(cone, _branches.Cursor(), share: 1),
        };
    }

    private bool Walk(Cone cone, long first)
    {
        int[] items = _open.Items();
        IReadOnlyList<IntegerVector> basis = _level.Plan.Forms.Basis;
        Debug.Assert(CanWalk, "The walls of a leaf stay within their cap.");
        var walk = new VertexWalk([.. basis.Select(vector => vector.Pick(items))], _open.Limits, lastSign: 0, isSymmetric: false);
        long end = walk.PieceCount;
        (bool isEnded, long next) = walk.Run<TKernel>(this, _workspace, first, end, _pauseAt);
        if (isEnded && !_level.IsInterrupted)
            return true;
        return next < end && HandBack(cone, new LeafCursor.AtPiece(_open.Fingerprint(), next), (double)(end - next) / (end - first));
    }

    // Returns false, as the answer that it goes with.
    private bool HandBack(Cone cone, LeafCursor cursor, double share)
    {
        _workspace.Leftovers.Add(_level, new Subtask(TaskPaths.Leaf(cone, cursor), share));
        return false;
    }
}
