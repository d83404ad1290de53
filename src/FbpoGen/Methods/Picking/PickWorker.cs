using System.Diagnostics;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Picking;

/// <summary>Runs the tasks of a <see cref="PickEngine"/> on one thread.</summary>
internal sealed class PickWorker(SpinImage image, PickedBlock block, IRest rest, StopSignal stop) : ITaskWorker
{
    public TaskOutcome Run(TaskOrder order)
    {
        var incumbent = new Incumbent(image, order);
        Stack<PickNode> open = new([PickNode.Of(order.Task, block.Size)!]);
        do
        {
            foreach (PickNode next in Enumerable.Reverse(Advance(open.Pop(), incumbent)))
                open.Push(next);
        }
        while (open.Count > 0 && incumbent.HasBudget && !stop.IsSet);
        return incumbent.ToOutcome([.. open.Select(node => node.ToTask())]);
    }

    // One half picks the candidate with the best score, and the other never does.
    private static PickNode[] Split(PickNode node)
    {
        double[] extras = node.Scores!.Extras;
        int best = Array.IndexOf(extras, extras.Max());
        PickNode without = node.Keep(Array.FindAll(Indices.Below(extras.Length), k => k != best)) with { Share = node.Share / 2 };
        ulong[] picks = [.. node.Picks];
        Bits.Set(picks, node.Candidates[best]);
        LinearBound inherited = without.Scores! with { Base = node.Scores.Base + extras[best] };
        return [without with { Picks = picks, Scores = inherited, HasOwnScores = false }, without];
    }

    // What is left of a node after one step: nothing or its halves, or the node itself if the step was given up.
    private PickNode[] Advance(PickNode given, Incumbent incumbent)
    {
        incumbent.Work += 1000 + 30 * given.Candidates.Length;
        if (given.Bound < incumbent.Threshold || !block.Limits.CanComplete(given.Picks, given.Candidates))
            return [];
        PickNode? node = given.Scores is null ? given : Prune(given, incumbent.Threshold);
        if (node is { HasOwnScores: false } && PlacesLeft(node) is > 0 and int places)
        {
            LinearBound scores = Score(node, places, incumbent);
            if (stop.IsSet || incumbent.WorkLeft < 0)
                return [node];
            node = Prune(node with { Scores = scores, HasOwnScores = true }, incumbent.Threshold);
        }

        if (node is null)
            return [];
        if (PlacesLeft(node) > 0)
            return Split(node);
        return rest.TrySettle(node.Picks, incumbent) ? [] : [node];
    }

    private GroupLimits LimitsLeft(PickNode node) => block.Limits.Given(node.Picks, node.Candidates);

    private int PlacesLeft(PickNode node) => node.Candidates is [] ? 0 : LimitsLeft(node).Total.Most;

    private LinearBound Score(PickNode node, int places, Incumbent incumbent)
    {
        Debug.Assert(places > 0 && places <= node.Candidates.Length, "Each candidate takes one share of the places left.");
        incumbent.Nodes++;
        double[] repeated = new double[node.Candidates.Length];
        double alone = rest.Bound(node.Picks, node.Candidates, places, repeated, incumbent);
        return LinearBound.Of(alone, repeated, places);
    }

    // Bounds a node by its scores, and drops each candidate that cannot be in a selection which reaches the threshold.
    private PickNode? Prune(PickNode node, double threshold)
    {
        (double bound, double[] extras) = node.Scores!;
        if (extras is [])
            return bound < threshold ? null : node;
        GroupLimits limits = LimitsLeft(node);
        Debug.Assert(extras.Length == node.Candidates.Length, "The scores are those of the candidates that are left.");
        var greedy = new Greedy(limits);
        foreach (int k in greedy.Choose(extras))
            bound += extras[k];
        if (bound < threshold)
            return null;

        // An item below its group's entry score is in no best selection until it gains the difference. So forcing it in costs as much.
        double[] entry = new double[limits.Groups.Length];
        greedy.Thresholds(extras, chosenSide: false, entry);
        int[] kept = Array.FindAll(Indices.Below(extras.Length), k => !(bound + (extras[k] - entry[limits.GroupOf[k]]) < threshold));
        return node.Keep(kept) with { Bound = Math.Min(node.Bound, bound) };
    }
}
