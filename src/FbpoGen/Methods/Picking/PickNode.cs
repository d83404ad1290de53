using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Picking;

/// <summary>The selections that have some picks, and besides them only some of the candidates.</summary>
/// <param name="Picks">The picks so far.</param>
/// <param name="Candidates">The items that may still be picked, in rising order.</param>
/// <param name="Bound">No selection here is worth more, on the image's scale.</param>
/// <param name="Share">The node's estimated share of the work.</param>
internal sealed record PickNode(ulong[] Picks, int[] Candidates, double Bound, double Share)
{
    /// <summary>A bound for this node, if it has one of its own or its parent's.</summary>
    public LinearBound? Scores { get; init; }

    /// <summary>Whether the scores were made for these very picks.</summary>
    public bool HasOwnScores { get; init; }

    /// <summary>The node that <see cref="ToTask"/> made a task of. Null when the task is not one for a block of this size.</summary>
    public static PickNode? Of(Subtask task, int size)
    {
        ulong[] words = Array.ConvertAll(task.Path, word => (ulong)word);
        ulong[] picks = words[..(words.Length / 2)], candidates = words[(words.Length / 2)..];
        return Bits.Fit(picks, size) && Bits.Fit(candidates, size)
            && picks.Zip(candidates).All(pair => (pair.First & pair.Second) == 0)
            ? new PickNode(picks, Bits.ToIndices(candidates), task.Bound!.Value, task.Share)
            : null;
    }

    public Subtask ToTask()
    {
        ulong[] words = [.. Picks, .. new ulong[Picks.Length]];
        foreach (int item in Candidates)
            Bits.Set(words.AsSpan(Picks.Length), item);
        return new Subtask(Array.ConvertAll(words, word => (long)word), Share) { Bound = Bound };
    }

    /// <summary>The node with only the candidates in some places of its list.</summary>
    public PickNode Keep(int[] places)
    {
        double[] extras = new double[places.Length];
        Doubles.Pick(extras, Scores!.Extras, places);
        return this with { Candidates = Array.ConvertAll(places, k => Candidates[k]), Scores = Scores with { Extras = extras } };
    }
}
