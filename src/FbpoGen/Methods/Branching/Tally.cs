using FbpoGen.Presolve;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Tells whether the steps taken so far can be completed within a block's limits. Steps not taken may go either way.
/// </summary>
internal sealed class Tally
{
    private readonly GroupLimits _limits;
    private readonly int[] _sizes, _chosen, _open;

    // The fewest and the most items that completions within the groups' ranges have, and the groups that have no completion.
    private int _fewest, _most, _broken, _total;

    public Tally(GroupLimits limits)
    {
        _limits = limits;
        _sizes = Array.ConvertAll(limits.Members(), members => members.Length);
        (_chosen, _open) = (new int[_sizes.Length], new int[_sizes.Length]);
        Reset();
    }

    public bool IsFeasible => _broken == 0 && _limits.Total.Meets(_fewest, _most);

    /// <summary>How many more items the total allows.</summary>
    public int Room => _limits.Total.Most - _total;

    public void Reset()
    {
        _fewest = _most = _broken = _total = 0;
        for (int group = 0; group < _sizes.Length; group++)
        {
            (_chosen[group], _open[group]) = (0, _sizes[group]);
            Count(group, 1);
        }
    }

    /// <summary>Takes a step when <paramref name="times"/> is 1, and takes it back when that is −1.</summary>
    public void Take(int[] step, int outcome, int times)
    {
        int group = _limits.GroupOf[step[^1]], chosen = step[outcome] < 0 ? 0 : times;
        Count(group, -1);
        _open[group] -= times * (step[0] < 0 ? step.Length - 1 : step.Length);
        _chosen[group] += chosen;
        _total += chosen;
        Count(group, 1);
    }

    private void Count(int group, int times)
    {
        (int least, int most) = _limits.Groups[group];
        (least, most) = (Math.Max(least, _chosen[group]), Math.Min(most, _chosen[group] + _open[group]));
        _fewest += times * least;
        _most += times * most;
        _broken += least > most ? times : 0;
    }
}
