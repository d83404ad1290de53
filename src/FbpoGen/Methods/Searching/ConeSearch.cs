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
    private readonly ConeTree<TKernel> _tree;
    private readonly CornerJudge<TKernel> _judge;
    private readonly LeafRule _rule;
    private LeafSearch<TKernel>? _leaves;

    // Only the outermost level has these. Past the budget, it leaves its cones to later tasks.
    private List<Subtask>? _rest;
    private long _budget;

    public ConeSearch(OuterLevel level)
    {
        (_level, _workspace) = (level, level.Workspace);
        _orthants = _workspace.Model.Plan.Levels[level.Depth].Orthants;
        _tree = new ConeTree<TKernel>(level);
        _judge = new CornerJudge<TKernel>(level);
        _rule = new LeafRule(level.Gradient.Length);
    }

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
        for (int orthant = 0; orthant < _orthants; orthant++)
        {
            if (VisitRoot(orthant, 0))
                return _level.KeepWitness();
        }

        return false;
    }

    /// <summary>A task is a range of orthants, or one cone.</summary>
    public bool Run(Subtask task, long budget, List<Subtask> rest)
    {
        Prepare();
        (_rest, _budget) = (rest, budget);
        if (!TaskRanges.IsRange(task))
        {
            (int, int) mark = _tree.Mark;
            bool exceeds = Visit(_tree.Load(task.Path), task.Share);
            _tree.Release(mark);
            return exceeds;
        }

        (long first, long count) = (task.Path[0], task.Path[1]);
        for (long done = 0; done < count; done++)
        {
            if (_workspace.Work > budget || _workspace.IsHalted)
            {
                rest.AddRange(TaskRanges.Split(first + done, count - done, 2, task.Share / count));
                break;
            }

            if (VisitRoot((int)(first + done), task.Share / count))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare()
    {
        _tree.Trim();
        _leaves?.Forget();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool VisitRoot(int orthant, double share)
    {
        (int, int) mark = _tree.Mark;
        bool exceeds = Visit(_tree.Root(orthant, out bool isKept), share);
        if (!isKept)
            _tree.Release(mark);
        return exceeds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Visit(Cone cone, double share)
    {
        if (_rest is not null && (_workspace.Work > _budget || _workspace.IsHalted))
            return Defer(cone, share);

        Verdict verdict = _judge.Judge(
            cone, Corners<TKernel>.Row(cone, Cone.CornerRow), cone.Radius, Corners<TKernel>.Row(cone, Cone.HeightsRow));
        if (verdict == Verdict.Refine && cone.Open < 0)
            _tree.Examine(cone);
        bool isLeaf = verdict == Verdict.Refine && (_rule.IsLeaf(cone) || !ConeTree<TKernel>.CanSplit(cone));
        if (verdict != Verdict.Refine || isLeaf)
        {
            _rule.Finish(isLeaf);
            bool exceeds = isLeaf ? (_leaves ??= new LeafSearch<TKernel>(_level, _judge)).Exceeds(cone) : verdict == Verdict.Exceeds;
            return exceeds && _rest is not null && _workspace.IsHalted ? Defer(cone, share) : exceeds;
        }

        if (cone.Halves is { } kept)
            return Visit(kept.First, 0) || Visit(kept.Second, 0);
        (int, int) mark = _tree.Mark;
        (Cone first, Cone second) = _tree.Split(cone);
        bool found = Visit(first, share / 2) || Visit(second, share / 2);
        if (cone.Halves is null)
            _tree.Release(mark);
        return found;
    }

    private bool Defer(Cone cone, double share)
    {
        _rest!.Add(new Subtask(ConePath.Of(cone), share));
        return false;
    }
}
