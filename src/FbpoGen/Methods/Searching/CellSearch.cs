using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Arrangements;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>The Enumerate method for one block: Del Pia's recursion, with a child instance for every cell.</summary>
internal sealed class CellSearch<TKernel> : IVertexSink
    where TKernel : struct, IKernel
{
    private const int UpdatesPerSum = 256;

    private readonly OuterLevel _level;
    private readonly Workspace _workspace;
    private readonly ItemTiles _items;
    private readonly ulong[] _previous;
    private readonly double[] _point;

    // When several terms are linear once the blocks above are fixed: those terms, and a basis for the other terms' forms.
    private readonly (int Term, IntegerVector Weights)[] _linear;
    private readonly IReadOnlyList<IntegerVector> _coupled;

    private double _radius;
    private int _updates;

    public CellSearch(OuterLevel level)
    {
        (_level, _workspace, _items) = (level, level.Workspace, level.Zonotope.Items);
        _previous = Bits.Empty(_items.Items);
        _point = new double[_items.Dimension];

        ChainPlan plan = _workspace.Model.Plan;
        int block = plan.Levels[level.Depth].Block;
        ILookup<bool, (int Term, IntegerVector Weights)> byCoupling = Enumerable.Range(0, plan.Problem.Terms.Length)
            .Where(t => plan.Problem.Terms[t].Factors[block] is not null)
            .ToLookup(
                t => plan.Levels.Skip(level.Depth + 1).Any(below => plan.Problem.Terms[t].Factors[below.Block] is not null),
                t => (t, plan.Problem.Terms[t].Factors[block]!.Weights));
        _linear = [.. byCoupling[false]];
        _coupled = _linear.Length == 0
            ? []
            : BlockForms.Reduce([.. byCoupling[true].Select(entry => entry.Weights).Distinct()]).Basis;
    }

    public bool Exceeds() => Walk(0, long.MaxValue, share: 1);

    /// <summary>A task is a range of the arrangement's pieces.</summary>
    public bool Run(Subtask task) => Walk(task.Path[0], task.Path[0] + task.Path[1], task.Share);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool IVertexSink.Exceeds(ReadOnlySpan<ulong> selection)
    {
        for (int word = 0; word < selection.Length; word++)
        {
            for (ulong changed = selection[word] ^ _previous[word]; changed != 0; changed &= changed - 1)
            {
                // The item's own error, and one rounding of the point.
                int item = 64 * word + BitOperations.TrailingZeroCount(changed), slot = _items.SlotOf(item);
                Bits.Flip(_level.Selection, slot);
                _items.AddTo(_point, slot, Bits.Get(selection, item) ? 1 : -1);
                _radius += _level.Zonotope.SumError(0) * _items.Masses[slot] + Rounding.Step * TKernel.Norm(_point);
                _updates++;
            }

            _previous[word] = selection[word];
        }

        if (_updates > UpdatesPerSum + _items.Items)
            (_radius, _updates) = (_level.Zonotope.Sum(_level.Selection, _point), 0);
        return _level.ProbeSelection<TKernel>(_point, _radius);
    }

    private bool Walk(long first, long end, double share)
    {
        Restart();
        bool hasRealParents = _level is { Depth: > 0, IsReal: true };
        bool hasFewerDimensions = hasRealParents && _linear.Length > 0 && _coupled.Count + 1 < _items.Dimension;
        VertexWalk walk = hasFewerDimensions ? WalkWithOneLinearForm() : _workspace.Model.WalkOf(_level.Depth);
        end = Math.Min(end, walk.PieceCount);
        int handedBack = _workspace.Leftovers.Tasks.Count;
        (bool isEnded, long next) = hasFewerDimensions
            ? walk.Run<LoopingArrangementKernel>(this, _workspace, first, end, _level.PauseAt)
            : walk.Run<TKernel>(this, _workspace, first, end, _level.PauseAt);
        if (isEnded && !_level.IsInterrupted)
            return true;
        double sharePerPiece = share / Math.Max(1, end - first);
        _workspace.Leftovers.Weigh(handedBack, sharePerPiece * (next - first));
        if (next < end)
            _workspace.Leftovers.AddRange(_level, next, end, sharePerPiece);
        return false;
    }

    // Under real parents the linear terms add up to one form, which costs one dimension however many they are.
    private VertexWalk WalkWithOneLinearForm()
    {
        BigInteger[] terms = _workspace.ExactTerms(_level.Depth);
        var gains =
            IntegerVector.Combine([.. _linear.Select(entry => entry.Weights)], [.. _linear.Select(entry => terms[entry.Term])]);
        return new VertexWalk([.. _coupled, gains], _level.Image.Limits, lastSign: 1, isSymmetric: false);
    }

    private void Restart()
    {
        Array.Clear(_previous);
        Array.Clear(_level.Selection);
        Array.Clear(_point);
        (_radius, _updates) = (0, 0);
    }
}
