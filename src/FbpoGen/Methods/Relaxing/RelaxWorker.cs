using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>Runs the tasks of a <see cref="RelaxEngine"/> on one thread, a round at a time.</summary>
internal sealed class RelaxWorker(RelaxModel model, ICoreSolver? cores, LiftedImage? lifted, StopSignal stop) : ITaskWorker
{
    // A node gets another round while the last one left less than these shares of its free items, or of its gap.
    private const double FewerItems = 0.9, SmallerGap = 0.6;

    // Outside its largest block, a core is small with this few free items. Branch may suit one with a few dozen, and Search one with
    // few forms.
    private const int SmallCore = 20, BranchItems = 64, SearchForms = 8;

    // A node that is split again and again, with little fixed, is offered to those methods after every so many splits.
    private const int Patience = 4;

    // Floating point has no more to say once the gap is within this many times the allowance for rounding.
    private const double RoundingLevel = 16;

    // A task that has more open nodes than this hands them back, so that the highest bounds of the whole solve come first.
    private const int MostOpen = 4;

    private const long SmallCoreWork = 50_000_000, StalledCoreWork = 200_000, LargestCoreWork = 2_000_000_000;
    private const long FirstWalkWork = 4_000_000;

    private readonly Tightener _tightener = new(model, stop);
    private readonly RegionClimbs _climbs = new(model, lifted, stop);
    private Splitter? _splitter;
    private CoreWalk? _walk;

    public TaskOutcome Run(TaskOrder order)
    {
        var incumbent = new Incumbent(model.Image, order);
        List<RelaxNode> open = [model.NodeOf(order.Task)!];
        do
        {
            long before = _tightener.Work + _climbs.Work;
            RelaxNode[] rest = Advance(open[0], incumbent);
            incumbent.Nodes += rest is [_] ? 0 : 1;
            open = [.. rest.Concat(open.Skip(1)).OrderByDescending(next => next.Bound)];
            incumbent.Work += _tightener.Work + _climbs.Work - before;
        }
        while (open.Count is > 0 and <= MostOpen && incumbent.HasBudget && !stop.IsSet);
        return incumbent.ToOutcome(open.ConvertAll(node => node.ToTask()));
    }

    // What is left of a node after one round: nothing, the node made tighter, or its halves.
    private RelaxNode[] Advance(RelaxNode node, Incumbent incumbent)
    {
        if (node.Bound < incumbent.Threshold || !_tightener.TryLoad(node))
            return [];
        if (_tightener.Free.Count == 0)
            return Settle(incumbent);

        (int itemsBefore, double gapBefore) = (node.Weights.Length, node.Bound - incumbent.Threshold);
        if (_tightener.Tighten(node, incumbent.Threshold) is not { } tighter)
            return [];
        bool hasFewerItems = tighter.Weights.Length < FewerItems * itemsBefore;
        bool hasSmallerGap = tighter.Bound - incumbent.Threshold < SmallerGap * gapBefore;
        if (stop.IsSet || hasFewerItems || hasSmallerGap)
            return [tighter];
        return Split(tighter, incumbent);
    }

    private RelaxNode[] Split(RelaxNode node, Incumbent incumbent)
    {
        Region? region = _tightener.Region;
        if (region is not null && cores is not null)
            _climbs.Climb(region, node, _tightener.Spins, incumbent);
        if (node.Bound < incumbent.Threshold || !_tightener.TryLoad(node))
            return [];
        if (_tightener.Free.Count == 0)
            return Settle(incumbent);

        if (cores is not null && region is not null && lifted is not null && TryWalk(node, incumbent))
            return [];

        // No bound with rounding in it can drop the incumbent's own node, and ties can keep fixing from ending it.
        bool isAtRounding = region is null || node.Bound - incumbent.Threshold < RoundingLevel * region.Pass.Certificate.Error;
        if (cores is not null && CoreWork(node, isAtRounding) is > 0 and long work && incumbent.TrySettle(Core(), cores, work, stop))
            return [];
        _splitter ??= new Splitter(_tightener.Free, _tightener.Sides, model);
        return _splitter.Split(node, _tightener.Spins, isAtRounding ? null : region, _tightener.Expansion);
    }

    // A walk that has failed is tried again after some more splits, with more work.
    private bool TryWalk(RelaxNode node, Incumbent incumbent)
    {
        if (_tightener.Free.Count > CoreForm.MostItems || node.Stalls % Patience != 0)
            return false;
        _walk ??= new CoreWalk(model, _tightener.Free, stop);
        return _walk.TrySettle(node, _tightener.LagrangianOf(node), incumbent, FirstWalkWork << Math.Min(4, node.Stalls / Patience));
    }

    // The work that the other methods may spend on the node. It grows with the stalls, as the tree below is likely to.
    private long CoreWork(RelaxNode node, bool isAtRounding)
    {
        // Beside constraints the other method has the weaker bound, but it is exact where ties are left.
        IntegerProblem problem = model.Image.Problem;
        if (problem.Constraints is not [])
            return isAtRounding && node.Stalls % Patience == 0 ? SmallCoreWork : 0;
        FreeBlock[] blocks =
            Array.ConvertAll(Indices.Below(problem.Blocks.Length), j => _tightener.Free.Blocks[problem.OriginalOf(j)]);
        int OutsideLargest(Func<FreeBlock, int> size) => blocks.Sum(size) - blocks.Max(size);
        int items = OutsideLargest(block => block.Count), forms = OutsideLargest(block => Math.Min(block.Count, block.Source.Forms));
        if (items <= SmallCore)
            return SmallCoreWork;
        if (node.Stalls % Patience != 0)
            return 0;
        if (isAtRounding)
            return LargestCoreWork;
        bool maySuit = node.Stalls > Patience && (items <= BranchItems || forms <= SearchForms);
        return maySuit ? (long)Math.Min(LargestCoreWork, StalledCoreWork * Math.Pow(2, node.Stalls / 2.0)) : 0;
    }

    private Restriction Core() => new(model.Image.Problem, Array.ConvertAll(_tightener.Free.Blocks, block => block.Fixing));

    private RelaxNode[] Settle(Incumbent incumbent)
    {
        incumbent.Offer(_tightener.Free.ToCandidate());
        incumbent.Work += model.Image.Entries;
        incumbent.ExactFallbacks++;
        return [];
    }
}
