using System.Numerics;
using FbpoGen.Heuristics;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Programs;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>Runs the tasks of a <see cref="LinearizeEngine"/> on one thread, a node at a time.</summary>
internal sealed class LinearizeWorker : ITaskWorker
{
    // A node is bounded again before it is split, if the last bound left less than this share of some factor's range.
    private const double Narrower = 0.5;

    // Floating point has no more to say once the gap is within this many times the allowance for rounding.
    private const double RoundingLevel = 16;

    // A task that has more open nodes than this hands them back, so that the highest bounds of the whole solve come first.
    private const int MostOpen = 24;

    // Deep in the tree, climbs get about this share of the work.
    private const double ClimbShare = 0.1;

    // This share of the other nodes try a rounded start, which costs about as much as a node.
    private const double RoundingShare = 0.125;

    // Dynamic programming is tried on a node with at most this many free items, and again each time that they have halved.
    private const int MostKnapsackItems = 20_000;

    private readonly LinearizeModel _model;
    private readonly LiftedImage _image;
    private readonly StopSignal _stop;
    private readonly QuantityRanges _ranges;
    private readonly NodeProgram _program;
    private readonly Brancher _brancher;
    private readonly ConstrainedClimb _climb;
    private readonly bool _takesShortcuts;

    /// <param name="model">The part.</param>
    /// <param name="takesShortcuts">Whether to climb from the programs' optima, and to solve linear nodes as knapsacks.</param>
    /// <param name="stop">Ends a task early.</param>
    public LinearizeWorker(LinearizeModel model, bool takesShortcuts, StopSignal stop)
    {
        (_model, _image, _takesShortcuts, _stop) = (model, model.Image, takesShortcuts, stop);
        (_ranges, _program, _climb) = (new QuantityRanges(_image), new NodeProgram(_image), new ConstrainedClimb(_image));
        _brancher = new Brancher(model, _program);
    }

    // In the node that was last loaded.
    private int FreeItems => _ranges.Fixings.Sum(fixing => fixing.Free.Length);

    public TaskOutcome Run(TaskOrder order)
    {
        var incumbent = new Incumbent(_image, order);
        List<LinearizeNode> open = [LinearizeNode.Of(order.Task, _model)!];
        do
        {
            long before = _program.Work + _climb.Work;
            LinearizeNode[] rest = Advance(open[0], incumbent);
            incumbent.Nodes += rest is [_] ? 0 : 1;
            incumbent.Work += 100 + _program.Work + _climb.Work - before;

            // Until there is a valid selection, no bound can drop anything, so the search goes deep.
            IEnumerable<LinearizeNode> left = rest.Concat(open.Skip(1)).Where(node => !(node.Bound < incumbent.Threshold));
            open = [.. incumbent.HasSelection ? left.OrderByDescending(node => node.Bound) : left];
        }
        while (KeepsOpenNodes(open.Count, incumbent) && incumbent.HasBudget && !_stop.IsSet);
        return incumbent.ToOutcome(open.ConvertAll(node => node.ToTask()));
    }

    // Many open nodes go back to the queue, which orders them. The dive for a first selection is not broken off for that.
    private static bool KeepsOpenNodes(int count, Incumbent incumbent) => count > 0 && (count <= MostOpen || !incumbent.HasSelection);

    // What is left of a node after one bound: nothing, the node made tighter, or its halves.
    private LinearizeNode[] Advance(LinearizeNode node, Incumbent incumbent)
    {
        if (node.Bound < incumbent.Threshold || Load(node) is not { } loaded)
            return [];
        if (FreeItems == 0)
            return Settle(incumbent);
        if (_program.Tighten(loaded, incumbent.Threshold, _stop) is not { } bounded || Load(bounded) is not { } tighter)
            return [];
        if (FreeItems == 0)
            return Settle(incumbent);
        if (_program.IsSolved)
            Propose(tighter, incumbent);
        if (tighter.Bound < incumbent.Threshold)
            return [];
        if (_stop.IsSet || IsMuchNarrower(tighter, loaded))
            return [tighter];
        return SolveAsKnapsack(tighter, incumbent) is { } unsolved ? Split(unsolved, incumbent) : [];
    }

    // Null if that settles the node. It ignores the node's ranges, so it searches all that the node holds and perhaps more.
    private LinearizeNode? SolveAsKnapsack(LinearizeNode node, Incumbent incumbent)
    {
        int free = FreeItems;
        bool isDue = _takesShortcuts && free <= Math.Min(MostKnapsackItems, node.FreeAtLastTrial / 2);
        if (!isDue || !Knapsack.IsLinear(_image.Problem, _ranges.Fixings))
            return node;
        incumbent.Work += 5000 + _image.Entries + 2000L * free;
        if (Knapsack.TryOf(_image.Problem, _ranges.Fixings) is not { } knapsack)
            return node with { FreeAtLastTrial = free };

        KnapsackOutcome outcome = KnapsackSearch.Solve(knapsack, incumbent.Target, _stop);
        incumbent.Work += 30 * outcome.Steps;
        incumbent.Offer(outcome.Best is null ? null : knapsack.Expand(outcome.Best));
        return outcome.IsSolved ? null : node with { FreeAtLastTrial = free };
    }

    // The node with its ranges cut down to what its items reach. Null when it holds no selection.
    private LinearizeNode? Load(LinearizeNode node)
    {
        Interval[] ranges = [.. node.Ranges];
        return _ranges.TryNarrow(node.Spins, ranges) ? node with { Ranges = ranges } : null;
    }

    private bool IsMuchNarrower(LinearizeNode after, LinearizeNode before) => Indices.Below(_image.Forms.Length)
        .Any(i => before.Ranges[i].Width > 1e-9 && after.Ranges[i].Width < Narrower * before.Ranges[i].Width);

    private LinearizeNode[] Settle(Incumbent incumbent)
    {
        incumbent.Offer(_image.Problem.CandidateOf(Array.ConvertAll(_ranges.Fixings, fixing => fixing.Chosen)));
        incumbent.Work += 2000 + _image.Entries;
        incumbent.ExactFallbacks++;
        return [];
    }

    // Offers the program's optimum if it is whole, and now and then climbs from it.
    private void Propose(LinearizeNode node, Incumbent incumbent)
    {
        bool isWhole = true;
        foreach (int column in _program.Simplex.Basis.Columns)
            isWhole &= column >= _program.ItemColumns || CoreDive.Fraction(_program.Simplex.Point[column]) <= CoreDive.NearlyWhole;
        double chance = Math.Max(4 * node.Share, ClimbShare * LinearizeCost.Node(_image) / ConstrainedClimb.ClimbWork(_image.Entries));
        var random = new SplitMix(BitConverter.DoubleToUInt64Bits(_program.Simplex.Value) ^ (ulong)incumbent.Work);
        bool climbs = _takesShortcuts && Math.Abs(random.NextSigned()) < chance;
        bool rounds = _takesShortcuts && !climbs && _image.Products is not [] && Math.Abs(random.NextSigned()) < RoundingShare;
        if (isWhole || climbs || rounds)
            _program.WriteItems(_climb.Start);
        if (isWhole)
        {
            incumbent.Offer(_image.CandidateAt(_climb.Start));
            incumbent.Work += 2000 + 3 * _image.Entries;
        }

        int[][] free = Array.ConvertAll(_ranges.Fixings, fixing => fixing.Free);
        if (!(node.Bound >= incumbent.Threshold))
            return;
        bool hasStart = climbs || (rounds && _climb.TryRoundStart(free, incumbent.Value, _stop));
        if (hasStart)
            incumbent.Offer(_climb.Beat(free, incumbent.Value, _stop));
    }

    private LinearizeNode[] Split(LinearizeNode node, Incumbent incumbent)
    {
        // No bound with rounding in it can drop a selection that ties with the incumbent, or that only just breaks a constraint.
        double rounding = RoundingLevel * (_program.Error + Simplex.Tolerance);
        bool isAtRounding = incumbent.HasSelection && node.Bound - incumbent.Threshold < rounding;

        // Ranges can be halved dozens of times over the same few items. So past a depth of their number, only items are split.
        bool isShallow = -Math.Log2(node.Share) < FreeItems;
        LinearizeNode[]? halves =
            _program.IsSolved ? _brancher.TrySplit(node, _ranges.Fixings, mayCutRanges: isShallow && !isAtRounding) : null;
        if ((halves is null || isAtRounding) && IsRuledOutExactly(incumbent))
            return [];
        return halves ?? _brancher.SplitAnyway(node);
    }

    private bool IsRuledOutExactly(Incumbent incumbent)
    {
        incumbent.ExactFallbacks++;
        incumbent.Work += 5000 + 6 * _image.Entries + 300L * _image.Problem.Constraints.Length;
        var core = new Restriction(_image.Problem, [.. _ranges.Fixings]);
        bool IsBroken(IntegerConstraint constraint)
        {
            (BigInteger least, BigInteger most) = core.RangeOf(constraint.Terms, StopSignal.Never);
            return least > constraint.Most || most < constraint.Least;
        }

        return core.RangeOf(_image.Problem.Terms, StopSignal.Never).Most < incumbent.Target
            || Array.Exists(_image.Problem.Constraints, IsBroken);
    }
}
