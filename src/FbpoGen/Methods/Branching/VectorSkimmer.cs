using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Bounds the children of several nodes at a time, so that the processor can overlap their sums, and lists the survivors
/// without a jump, since no predictor could foresee them. The deepest list is always the earliest in the order of search.
/// </summary>
internal sealed class VectorSkimmer<TLanes> : Skimmer
    where TLanes : struct, IIntegerLanes<TLanes>
{
    private const int Batch = 8, Quota = 1 << 15;

    private readonly BranchLevel _level;
    private readonly int _rowBytes, _laneBytes;

    // The outcomes of all steps are numbered in a row. Each has a batch of places for nodes, and a state for each place.
    // The last place is the root's.
    private readonly int[] _firstOutcome, _slices;
    private readonly Node[] _nodes;
    private readonly Rows _states;

    // By depth: the places of the nodes that are still to be expanded.
    private readonly (int Next, int End)[] _lists;

    public VectorSkimmer(BranchLevel level, int rowBytes, int planes)
    {
        (_level, _rowBytes, _laneBytes) = (level, rowBytes, planes * Unsafe.SizeOf<TLanes>());
        (_firstOutcome, _lists) = (new int[level.Steps.Length + 1], new (int, int)[level.Steps.Length + 1]);
        List<int> slices = [];
        for (int d = 0; d < level.Steps.Length; _firstOutcome[++d] = slices.Count)
        {
            for (int outcome = 0; outcome < level.Steps[d].Length; outcome++)
                slices.Add(level.Effect(level.Steps[d], outcome) is (var slice, not 0) ? slice : -1);
        }

        (_slices, _nodes) = ([.. slices], new Node[Batch * slices.Count + 1]);
        _states = new Rows(_nodes.Length, rowBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Skim(
        Rows states, int stateAt, long value, Rows source, int at, int depth, int to, long[] rests, long need, Span<int> choices)
    {
        int root = _nodes.Length - 1;
        states[stateAt].CopyTo(_states[root]);
        _nodes[root] = new Node(0, 0, root * _rowBytes, states.Linear[stateAt], value);
        (_lists[depth], Nodes) = ((root, root + 1), 0);
        bool isPaired = _level.IsCentred && _laneBytes == Unsafe.SizeOf<TLanes>();
        for (int d = depth; d >= depth;)
        {
            (int next, int end) = _lists[d];
            if (next == end)
            {
                d--;
                continue;
            }

            if (d == to || Nodes >= Quota)
            {
                for (int above = d - 1; above >= depth; above--)
                    (choices[above], next) = (_nodes[next].Outcome, _nodes[next].Parent);
                return d;
            }

            _lists[d].Next = end = Math.Min(end, next + Batch);
            (int first, long least) = (_firstOutcome[d], need - rests[d + 1]);
            _lists[d + 1] = (Batch * first, isPaired
                ? ExpandPairs(next, end, Batch * first, source, at + _slices[first], least)
                : Expand(next, end, d, source, at, least));
            Nodes += (end - next) * (_firstOutcome[++d] - first);
        }

        return 0;
    }

    // Both methods list the surviving children from a place on, and return where the list ends. Every offset that they use
    // is that of a place, because a batch has no more children than the step has places.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Expand(int next, int end, int d, Rows source, int at, long least)
    {
        ref byte states = ref MemoryMarshal.GetReference(_states[0]);
        ReadOnlySpan<int> slices = _slices.AsSpan(_firstOutcome[d].._firstOutcome[d + 1]);
        int place = Batch * _firstOutcome[d], offset = place * _rowBytes;
        for (; next < end; next++)
        {
            ref Node node = ref _nodes[next];
            for (int outcome = 0; outcome < slices.Length; outcome++, offset += _rowBytes)
            {
                (int state, long linear, long value) = (node.State, node.Linear, node.Value);
                if (slices[outcome] is >= 0 and int slice)
                {
                    bool subtracts = outcome == 0 && _level.IsCentred;
                    ref byte row = ref MemoryMarshal.GetReference(source[at + slice]);
                    linear += subtracts ? -source.Linear[at + slice] : source.Linear[at + slice];
                    value = linear + VectorRowKernel<TLanes>.Sum(
                        ref Unsafe.Add(ref states, offset), ref Unsafe.Add(ref states, state), ref row,
                        subtracts, 0, _rowBytes, _laneBytes);
                    state = offset;
                }

                _nodes[place] = new Node(next, outcome, state, linear, value);
                place += value >= least ? 1 : 0;
            }
        }

        return place;
    }

    // For centred steps and rows of one plane: state − row and state + row in one pass.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ExpandPairs(int next, int end, int place, Rows source, int sourceRow, long least)
    {
        ref byte states = ref MemoryMarshal.GetReference(_states[0]), row = ref MemoryMarshal.GetReference(source[sourceRow]);
        ref Node nodes = ref _nodes[0];
        long linear = source.Linear[sourceRow];
        int rowBytes = _rowBytes;
        for (int offset = place * rowBytes; next < end; next++, offset += 2 * rowBytes)
        {
            ref byte state = ref Unsafe.Add(ref states, Unsafe.Add(ref nodes, next).State);
            ref byte lows = ref Unsafe.Add(ref states, offset), highs = ref Unsafe.Add(ref lows, rowBytes);
            TLanes low = default, high = default;
            nint at = rowBytes;
            do
            {
                at -= Unsafe.SizeOf<TLanes>();
                TLanes left = TLanes.Load(ref state, at), right = TLanes.Load(ref row, at);
                low = TLanes.Gather(low, TLanes.Max(default, TLanes.Store(left - right, ref lows, at)));
                high = TLanes.Gather(high, TLanes.Max(default, TLanes.Store(left + right, ref highs, at)));
            }
            while (at > 0);

            long before = Unsafe.Add(ref nodes, next).Linear;
            Unsafe.Add(ref nodes, place) = new Node(next, 0, offset, before - linear, 0);
            place += before - linear + TLanes.Total(low) >= least ? 1 : 0;
            Unsafe.Add(ref nodes, place) = new Node(next, 1, offset + rowBytes, before + linear, 0);
            place += before + linear + TLanes.Total(high) >= least ? 1 : 0;
        }

        return place;
    }

    /// <summary>
    /// A node that has passed the test, and its state's offset. Its value is needed only where a step can add nothing.
    /// </summary>
    private readonly record struct Node(int Parent, int Outcome, int State, long Linear, long Value);
}
