using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Searching;

/// <summary>How the branching of a leaf has ended.</summary>
internal enum BranchEnd
{
    /// <summary>No branch reaches the target.</summary>
    Done,

    /// <summary>A branch has a witness, or the solve is halted. That branch is not done.</summary>
    Exceeds,

    /// <summary>It is time to hand back the rest.</summary>
    Paused,

    /// <summary>It has used up its branches.</summary>
    GivenUp,
}

/// <summary>
/// Branches on a leaf's open items, depth first and with each item chosen before it is left out. Each branch has a corner of its own,
/// from the support function under its fixings. The level's selection holds those fixings, which are all there is to save.
/// </summary>
internal sealed class LeafBranches<TKernel>(OuterLevel level, CornerJudge<TKernel> judge, OpenItems<TKernel> open)
    where TKernel : struct, IKernel
{
    private readonly int _dimension = level.Gradient.Length;
    private readonly ItemTiles _items = level.Zonotope.Items;
    private readonly double[] _corner = new double[level.Gradient.Length], _heights = new double[level.Gradient.Length];

    // A row for each open item. The points, and the masses of the open items in them, are for each depth.
    private double[] _images = [], _gains = [], _points = [], _masses = [];
    private LimitedBranch? _limited;
    private long _branchesLeft;
    private int _depth;

    /// <summary>Starts at the root.</summary>
    /// <param name="cone">The cone that the open items are loaded for.</param>
    /// <param name="canWalk">Whether to give up once the branches outnumber the cells of the items' arrangement.</param>
    public void Begin(Cone cone, bool canWalk)
    {
        MakeRoom();
        _limited = open.Limits is null
            ? null
            : new LimitedBranch(open.Limits, open.MayBeOrdered ? new ConeOrder(level, cone, open.Slots) : null);
        int distinct = 0;
        for (int k = 0; k < open.Count; k++)
        {
            Span<double> image = Row(_images, k), gains = Row(_gains, k);
            image.Clear();
            _items.AddTo(image, open.Slots[k]);
            distinct += k > 0 && image.SequenceEqual(Row(_images, k - 1)) ? 0 : 1;

            // Upper bounds, with room for the rounding of any sum of them.
            for (int i = 0; i < gains.Length; i++)
                gains[i] = TKernel.Dot(image, cone.Rays[i].Direction) + 2 * open.ErrorPerMass * _items.Masses[open.Slots[k]];
        }

        double cells = canWalk ? CellCounts.Walked(distinct, _dimension, open.Limits is not null) : double.PositiveInfinity;
        (_branchesLeft, _depth) = ((long)Math.Min(1e18, 1024 + 4 * cells), 0);
        open.Decided.CopyTo(Row(_points, 0));
    }

    /// <summary>Goes from the root to where a cursor stands.</summary>
    public void MoveTo(LeafCursor.AtBranch cursor)
    {
        _branchesLeft = cursor.BranchesLeft;
        while (_depth < Math.Min(cursor.Depth, open.Count))
            FixNext(Bits.Get(cursor.Choices, _depth));
    }

    public LeafCursor Cursor()
    {
        ulong[] choices = Bits.Empty(_depth);
        for (int k = 0; k < _depth; k++)
        {
            if (IsChosen(k))
                Bits.Set(choices, k);
        }

        return new LeafCursor.AtBranch(open.Fingerprint(), _branchesLeft, _depth, choices);
    }

    /// <summary>Goes on until the work is past <paramref name="pauseAt"/>, at the latest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BranchEnd Run(Cone cone, long pauseAt)
    {
        for (; _branchesLeft > 0; _branchesLeft--)
        {
            if (level.Workspace.Work > pauseAt)
                return BranchEnd.Paused;
            Verdict verdict = Judge(cone);
            if (verdict == Verdict.Exceeds)
                return BranchEnd.Exceeds;
            if (verdict == Verdict.Refine)
                FixNext(isChosen: true);
            else if (!TryBacktrack())
                return BranchEnd.Done;
        }

        return BranchEnd.GivenUp;
    }

    private void MakeRoom()
    {
        if (open.Count < _masses.Length)
            return;
        int rows = Math.Max(open.Count + 1, 2 * _masses.Length);
        (_images, _gains, _points) = (new double[rows * _dimension], new double[rows * _dimension], new double[rows * _dimension]);
        _masses = new double[rows];
    }

    private bool IsChosen(int k) => Bits.Get(level.Selection, open.Slots[k]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FixNext(bool isChosen)
    {
        int slot = open.Slots[_depth];
        TKernel.AddScaled(Row(_points, _depth), isChosen ? 1 : 0, Row(_images, _depth), Row(_points, _depth + 1));
        _masses[_depth + 1] = _masses[_depth] + (isChosen ? _items.Masses[slot] : 0);
        if (isChosen)
            Bits.Set(level.Selection, slot);
        else
            Bits.Clear(level.Selection, slot);
        _depth++;
    }

    // Leaves out the last item that was chosen. False if there is none.
    private bool TryBacktrack()
    {
        while (_depth > 0)
        {
            _depth--;
            if (!IsChosen(_depth))
                continue;
            FixNext(isChosen: false);
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Verdict Judge(Cone cone)
    {
        // The root's corner is the cone's own, which has been tried.
        bool isRoot = _depth == 0;
        if (!isRoot && !FindCorner(cone))
            return level.Workspace.IsHalted ? Verdict.Exceeds : Verdict.Drop;
        if (_depth == open.Count)
            return open.Try(Row(_points, _depth), _masses[_depth]) ? Verdict.Exceeds : Verdict.Drop;
        return isRoot ? Verdict.Refine : judge.Judge(cone, _corner, Corners<TKernel>.Radius(cone.Rays, _heights, _corner), _heights);
    }

    /// <summary>Sets the heights and the corner of the branch. False when the limits rule it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindCorner(Cone cone)
    {
        level.Workspace.Meter.Spend(_dimension * (_limited is null ? open.Count - _depth : 50 + 10L * open.Count));
        if (_limited?.TryPin(level.Selection, open.Slots[.._depth]) == false)
            return false;
        ReadOnlySpan<double> point = Row(_points, _depth);
        Span<double> corner = Row(_corner, 0);
        TKernel.Scale(1, point, corner);
        for (int i = 0; i < corner.Length; i++)
        {
            double excess = 0;
            if (_limited?.TryBestSum(_gains.AsSpan(i), _dimension, _depth, out excess) == false)
                return false;
            for (int k = _depth; _limited is null && k < open.Count; k++)
                excess += 0.5 * (_gains[k * corner.Length + i] + Math.Abs(_gains[k * corner.Length + i]));

            // The second radius covers the dot product with the ray, and this sum.
            _heights[i] = TKernel.Dot(point, cone.Rays[i].Direction) + 2 * open.RadiusOf(_masses[_depth]) + excess;
            TKernel.AddScaled(corner, excess, Corners<TKernel>.Dual(cone, i), corner);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(double[] rows, int row) => Vectors<TKernel>.Row(rows, row, _dimension);
}
