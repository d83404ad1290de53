using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The Search method for one block: covers its gradients with cones, depth first, and drops those that a corner rules out.
/// </summary>
internal sealed class ConeSearch<TKernel>
    where TKernel : struct, IKernel
{
    private readonly OuterLevel _level;
    private readonly Workspace _workspace;
    private readonly int _orthants;
    private readonly bool _mayHaveTies;
    private readonly ConeTree<TKernel> _tree;
    private readonly CornerJudge<TKernel> _judge;
    private readonly LeafRule _rule;
    private LeafSearch<TKernel>? _leaves;

    public ConeSearch(OuterLevel level)
    {
        (_level, _workspace) = (level, level.Workspace);
        (_orthants, _mayHaveTies) = (level.Plan.Orthants, level.Plan.OwnAxes.Any || level.Image.Limits is not null);
        _tree = new ConeTree<TKernel>(level);
        _judge = new CornerJudge<TKernel>(level);
        _rule = new LeafRule(level.Gradient.Length);
    }

    private LeafSearch<TKernel> Leaves => _leaves ??= new LeafSearch<TKernel>(_level, _judge);

    public void Reset()
    {
        _rule.Reset();
        _judge.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Exceeds()
    {
        if (!_level.IsReal && _level.RepeatsWitness<TKernel>())
            return true;
        Prepare();
        return VisitOrthants(0, _orthants, 1.0 / _orthants) && _level.KeepWitness();
    }

    /// <summary>A task is a range of orthants, a cone, or the rest of a leaf.</summary>
    public bool Run(Subtask task)
    {
        Prepare();
        if (TaskPaths.IsRange(task.Path))
            return VisitOrthants((int)task.Path[0], (int)(task.Path[0] + task.Path[1]), task.Share / task.Path[1]);
        (int, int) mark = _tree.Mark;
        bool exceeds = TaskPaths.IsLeaf(task.Path) ? ResumeLeaf(task) : Visit(_tree.Load(task.Path), task.Share);
        _tree.Release(mark);
        return exceeds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare()
    {
        _tree.Trim();
        _leaves?.Forget();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool VisitOrthants(int first, int end, double shareOfEach)
    {
        for (int orthant = first; orthant < end; orthant++)
        {
            if (_level.MustPause)
            {
                _workspace.Leftovers.AddRange(_level, orthant, end, shareOfEach);
                return false;
            }

            (int, int) mark = _tree.Mark;
            bool exceeds = Visit(_tree.Root(orthant, out bool isKept), shareOfEach);
            if (!isKept)
                _tree.Release(mark);
            if (exceeds)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Visit(Cone cone, double share)
    {
        if (_level.MustPause)
            return Defer(cone, share);

        Verdict verdict = Judge(cone);
        if (verdict == Verdict.Refine && cone.Open < 0)
            _tree.Examine(cone);
        bool isLeaf = verdict == Verdict.Refine && IsLeaf(cone);
        if (verdict != Verdict.Refine || isLeaf)
        {
            _rule.Finish(isLeaf);
            bool exceeds = isLeaf ? Leaves.Exceeds(cone, from: null, share) : verdict == Verdict.Exceeds;
            return exceeds && _level.IsInterrupted ? Defer(cone, share) : exceeds;
        }

        // Only the outermost level examines and splits each cone anew. What the others pay depends on their caches.
        if (_level.Depth == 0)
            _workspace.Meter.Spend(_level.Zonotope.SplitCost);
        if (cone.Halves is { } kept)
            return Visit(kept.First, share / 2) || Visit(kept.Second, share / 2);
        (int, int) mark = _tree.Mark;
        (Cone first, Cone second) = _tree.Split(cone);
        bool found = Visit(first, share / 2) || Visit(second, share / 2);
        if (cone.Halves is null)
            _tree.Release(mark);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLeaf(Cone cone)
    {
        if (_rule.IsLeaf(cone) || !ConeTree<TKernel>.CanSplit(cone))
            return true;

        // The quick count takes in all the items that tie on a face along own axes, and under limits every copy of an item. Where
        // splitting does not help, they are worth counting properly.
        return _mayHaveTies && LeafRule.IsStuck(cone, _judge.IsTied) && _rule.IsFew(Leaves.CountDistinct(cone), _judge.IsTied);
    }

    // The target may have risen since the leaf began, so its corner is tried again.
    private bool ResumeLeaf(Subtask task)
    {
        (long[] path, LeafCursor? cursor) = TaskPaths.ReadLeaf(task.Path, _level.Gradient.Length);
        Cone cone = _tree.Load(path);
        Verdict verdict = Judge(cone);
        bool exceeds = verdict == Verdict.Refine ? Leaves.Exceeds(cone, cursor, task.Share) : verdict == Verdict.Exceeds;
        if (!exceeds || !_level.IsInterrupted)
            return exceeds;
        _workspace.Leftovers.Add(_level, task);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Verdict Judge(Cone cone) =>
        _judge.Judge(cone, Corners<TKernel>.Row(cone, Cone.CornerRow), cone.Radius, Corners<TKernel>.Row(cone, Cone.HeightsRow));

    private bool Defer(Cone cone, double share)
    {
        _workspace.Leftovers.Add(_level, new Subtask(ConePath.Of(cone), share));
        return false;
    }
}
