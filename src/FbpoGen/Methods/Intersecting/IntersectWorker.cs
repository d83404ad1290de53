using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Intersecting;

/// <summary>Runs the tasks of an <see cref="IntersectEngine"/>, depth first.</summary>
internal sealed class IntersectWorker(IntersectEngine engine, ItemTable table, StopSignal stop) : ITaskWorker
{
    // Finding the way back to a task's place earns this many times its work as budget.
    private const int ReplayCredit = 8;

    private readonly WorkMeter _meter = new(stop);
    private readonly RootTable _root = new(table);
    private readonly List<IntersectNode> _nodes = [];

    // For each depth on the current path, the child to visit next.
    private readonly List<int> _next = [];
    private Incumbent _best = null!;
    private long _need, _budget;

    private bool HasBudget => _meter.Work < _budget && !_meter.IsStopped;

    public TaskOutcome Run(TaskOrder order)
    {
        _best = new Incumbent(order, table.Scale, engine.NoValue);
        (_need, _budget) = (table.Need(_best.Target), order.Budget);
        _meter.Restart();
        (int root, int end) = ((int)order.Task.Path[0], (int)order.Task.Path[1]);
        List<Subtask> rest = [];
        do
        {
            if (engine.BoundOf(root) >= _need)
                rest = Search(root, order.Task.Path.AsSpan(2));
            root++;
        }
        while (root < end && rest is [] && HasBudget);
        _best.Work = _meter.Work;

        // What is left of a root shares that root's share.
        double each = order.Task.Share / (end - order.Task.Path[0]);
        int middle = root + (end - root) / 2;
        Subtask[] ranges = [.. engine.Range(root, middle, each), .. engine.Range(middle, end, each)];
        return _best.ToOutcome([.. rest.Select(task => task with { Share = each / rest.Count }), .. ranges]);
    }

    // Returns what is left of the region.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Subtask> Search(int root, ReadOnlySpan<long> place)
    {
        if (!TryReach(root, place))
            return [];
        int floor = _next.Count - 1;
        for (int depth = floor; depth >= floor;)
        {
            IntersectNode node = _nodes[depth];
            int child = _next[depth];
            while (child < node.Count && node.BoundOf(child) < _need)
                child++;
            if (child >= node.Count)
            {
                _next.RemoveAt(depth--);
                continue;
            }

            Descend(depth++, child);
            if (!HasBudget)
                return Leftovers(root, floor);
        }

        return [];
    }

    // Returns false if the place has been ruled out since.
    private bool TryReach(int root, ReadOnlySpan<long> place)
    {
        long before = _meter.Work;
        _meter.Spend(_root.Load(root));
        _next.Clear();
        NodeAt(0).BeTop(root, _need);
        Enter(_nodes[0]);
        for (int depth = 0; depth < place.Length - 1; depth++)
        {
            if (place[depth] >= _nodes[depth].Count)
                return false;
            Descend(depth, (int)place[depth]);
        }

        if (place is [.., long first])
            (_next[^1], _budget) = ((int)first, _budget + ReplayCredit * (_meter.Work - before));
        return true;
    }

    private void Descend(int depth, int child)
    {
        _next[depth] = child + 1;
        IntersectNode node = NodeAt(depth + 1);
        node.BeChild(_nodes[depth], child, _need);
        Enter(node);
    }

    private IntersectNode NodeAt(int depth)
    {
        if (depth == _nodes.Count)
            _nodes.Add(new IntersectNode(table, _root));
        return _nodes[depth];
    }

    private void Enter(IntersectNode node)
    {
        _next.Add(0);
        _best.Nodes++;
        _meter.Spend(node.Work);
        if (node.Gain < _need)
            return;
        _best.Offer(table.Respond(node.Chosen.Select(_root.ItemOf)));
        _meter.Spend(1000 + 20L * _root.Rows * (node.Chosen.Count + 1));
        Debug.Assert(table.Need(_best.Target) >= _need, "What was dropped against the earlier need must stay dropped.");
        _need = table.Need(_best.Target);
    }

    // A task for the later children at each depth, the deepest first.
    private List<Subtask> Leftovers(int root, int floor)
    {
        List<Subtask> rest = [];
        for (int depth = _next.Count - 1; depth >= floor; depth--)
        {
            long bound = DegreeBounds.None;
            for (int child = _next[depth]; child < _nodes[depth].Count; child++)
                bound = Math.Max(bound, _nodes[depth].BoundOf(child));
            if (bound < _need)
                continue;
            long[] path = [root, root + 1, .. _next.Take(depth).Select(next => next - 1L), _next[depth]];
            rest.Add(new Subtask(path, Share: 0) { Bound = bound });
        }

        return rest;
    }
}
