using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Finishes a cone by branching on its open items, the heaviest first. Each branch has a corner of its own, from the support
/// function under its fixings. Ties can defeat those bounds, so once the branches outnumber the cells of the open items'
/// arrangement, the cells are listed instead.
/// </summary>
internal sealed class LeafSearch<TKernel>(OuterLevel level, CornerJudge<TKernel> judge) : IVertexSink
    where TKernel : struct, IKernel
{
    private const int MostBranched = 256;

    // Outweighs any gain, so that the greedy choice keeps to the fixings whenever the limits let it.
    private const double Pinned = 1e300;

    private readonly int _dimension = level.Gradient.Length;
    private readonly ItemTiles _items = level.Zonotope.Items;
    private readonly SelectionSet _tried = new(level.Selection.Length);
    private readonly List<int> _open = [];
    private readonly double[] _images = new double[MostBranched * level.Gradient.Length];
    private readonly double[] _gains = new double[MostBranched * level.Gradient.Length];
    private readonly double[] _points = new double[(MostBranched + 1) * level.Gradient.Length];
    private readonly double[] _pinnedGains = new double[MostBranched];
    private readonly double[] _corner = new double[level.Gradient.Length], _heights = new double[level.Gradient.Length];
    private Greedy? _greedy;
    private double _decidedRadius, _errorPerMass, _branchesLeft;

    /// <summary>Forgets the selections that were tried, which were tried under other parents.</summary>
    public void Forget() => _tried.Clear();

    public bool Exceeds(Cone cone)
    {
        level.Workspace.Spend((_dimension + 4) * level.Zonotope.Cost);
        _open.Clear();
        level.Zonotope.Classify(cone.Rays, 0, level.Selection, _open);
        GroupLimits? limits = null;
        _decidedRadius = level.Zonotope.Sum(level.Selection, Row(_points, 0));

        // Adding the open items one by one rounds the decided sum again each time.
        _errorPerMass = level.Zonotope.SumError(_open.Count + _dimension + 2);
        _decidedRadius += _errorPerMass * TKernel.Norm(Row(_points, 0));
        if (_open.Count <= MostBranched)
            SortOpen();
        if (level.Image.Limits is { } all && _open.Count > 0)
            limits = all.Given(level.Selection, CollectionsMarshal.AsSpan(_open));
        if (_open.Count <= MostBranched)
        {
            Prepare(cone, limits);
            bool exceeds = Branch(cone, 0, 0);
            if (exceeds || _branchesLeft >= 0)
                return exceeds;
        }

        int[] items = [.. _open.Select(_items.ItemOf)];
        IReadOnlyList<IntegerVector> basis = level.Workspace.Model.Plan.Levels[level.Depth].Forms.Basis;
        var walk = new VertexWalk([.. basis.Select(vector => vector.Pick(items))], limits, lastSign: 0, isSymmetric: false);
        return walk.Any<TKernel>(this, level.Workspace, 0, walk.PieceCount);
    }

    bool IVertexSink.Exceeds(ReadOnlySpan<ulong> selection)
    {
        Span<double> point = Row(_points, 1);
        Row(_points, 0).CopyTo(point);
        double mass = 0;
        for (int k = 0; k < _open.Count; k++)
            Bits.Clear(level.Selection, _open[k]);
        foreach (int k in Bits.Members(selection))
        {
            Bits.Set(level.Selection, _open[k]);
            _items.AddTo(point, _open[k]);
            mass += _items.Masses[_open[k]];
        }

        return Try(point, mass);
    }

    private void SortOpen()
    {
        Span<int> open = CollectionsMarshal.AsSpan(_open);
        for (int k = 1; k < open.Length; k++)
        {
            for (int i = k; i > 0 && _items.Masses[open[i]] > _items.Masses[open[i - 1]]; i--)
                (open[i], open[i - 1]) = (open[i - 1], open[i]);
        }
    }

    private void Prepare(Cone cone, GroupLimits? limits)
    {
        _greedy = limits is null ? null : new Greedy(limits);
        int distinct = 0;
        for (int k = 0; k < _open.Count; k++)
        {
            Span<double> image = Row(_images, k), gains = Row(_gains, k);
            image.Clear();
            _items.AddTo(image, _open[k]);
            distinct += k > 0 && image.SequenceEqual(Row(_images, k - 1)) ? 0 : 1;

            // Upper bounds, with room for the rounding of any sum of them.
            for (int i = 0; i < gains.Length; i++)
                gains[i] = TKernel.Dot(image, cone.Rays[i].Direction) + 2 * _errorPerMass * _items.Masses[_open[k]];
        }

        _branchesLeft = 1024 + 4 * CellCounts.Walked(distinct, _dimension, limits is not null);
    }

    /// <summary>The open items before <paramref name="depth"/> are fixed. Those that are chosen have this mass.</summary>
    private bool Branch(Cone cone, int depth, double mass)
    {
        Span<double> point = Row(_points, depth);
        if (--_branchesLeft < 0 || (depth > 0 && !FindCorner(cone, depth, mass)))
            return false;
        if (depth == _open.Count)
            return Try(point, mass);
        Verdict verdict = depth == 0
            ? Verdict.Refine
            : judge.Judge(cone, _corner, Corners<TKernel>.Radius(cone.Rays, _heights, _corner), _heights);
        if (verdict != Verdict.Refine)
            return verdict == Verdict.Exceeds;

        int slot = _open[depth];
        TKernel.AddScaled(point, 1, Row(_images, depth), Row(_points, depth + 1));
        Bits.Set(level.Selection, slot);
        if (Branch(cone, depth + 1, mass + _items.Masses[slot]))
            return true;
        TKernel.Scale(1, point, Row(_points, depth + 1));
        Bits.Clear(level.Selection, slot);
        return Branch(cone, depth + 1, mass);
    }

    /// <summary>Sets the heights and the corner of a branch. False when the limits rule the branch out.</summary>
    private bool FindCorner(Cone cone, int depth, double mass)
    {
        ReadOnlySpan<double> point = Row(_points, depth);
        Span<double> corner = Row(_corner, 0);
        TKernel.Scale(1, point, corner);
        for (int i = 0; i < corner.Length; i++)
        {
            double excess = 0;
            if (_greedy is not null && !TryLimitedExcess(i, depth, out excess))
                return false;
            for (int k = depth; _greedy is null && k < _open.Count; k++)
                excess += 0.5 * (_gains[k * corner.Length + i] + Math.Abs(_gains[k * corner.Length + i]));

            // The second radius covers the dot product with the ray, and this sum.
            _heights[i] = TKernel.Dot(point, cone.Rays[i].Direction) + 2 * RadiusOf(mass) + excess;
            TKernel.AddScaled(corner, excess, Corners<TKernel>.Dual(cone, i), corner);
        }

        return true;
    }

    private bool TryLimitedExcess(int ray, int depth, out double excess)
    {
        int wanted = 0;
        for (int k = 0; k < _open.Count; k++)
        {
            bool isChosen = k < depth && Bits.Get(level.Selection, _open[k]);
            wanted += isChosen ? 1 : 0;
            _pinnedGains[k] = k >= depth ? _gains[k * _dimension + ray] : isChosen ? Pinned : -Pinned;
        }

        excess = 0;
        foreach (int k in _greedy!.Choose(_pinnedGains))
        {
            if (k >= depth)
                excess += _pinnedGains[k];
            else if (_pinnedGains[k] < 0)
                return false;
            else
                wanted--;
        }

        return wanted == 0;
    }

    private double RadiusOf(double mass) => _decidedRadius + _errorPerMass * mass;

    private bool Try(ReadOnlySpan<double> point, double mass)
    {
        level.Workspace.Nodes++;
        level.Workspace.Spend(50 + level.Selection.Length);
        bool isWorthRemembering = level.IsReal || level.Next is OuterLevel;
        return level.Workspace.IsHalted
            || ((!isWorthRemembering || _tried.Add(level.Selection)) && level.ProbeSelection<TKernel>(point, RadiusOf(mass)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(double[] rows, int row) => Vectors<TKernel>.Row(rows, row, _dimension);
}
