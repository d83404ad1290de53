using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>The selections that have some items fixed, and each quantity within a range.</summary>
/// <param name="Spins">For each block and item: +1 if it is chosen, −1 if it is not, and 0 if it is free.</param>
/// <param name="Ranges">One for each quantity.</param>
internal sealed record LinearizeNode(sbyte[][] Spins, Interval[] Ranges)
{
    /// <summary>No selection in it that reaches the target is worth more than this.</summary>
    public double Bound { get; init; } = double.PositiveInfinity;

    /// <summary>The node's estimated share of the work.</summary>
    public double Share { get; init; } = 1;

    /// <summary>How many items were free when dynamic programming last gave up on it or an ancestor.</summary>
    public int FreeAtLastTrial { get; init; } = int.MaxValue;

    /// <summary>The rows that were held at its parent's optimum. They are only where the simplex method starts from.</summary>
    public int[] HeldRows { get; init; } = [];

    /// <summary>The variables that were basic there.</summary>
    public int[] BasicVariables { get; init; } = [];

    /// <summary>The node that <see cref="ToTask"/> made a task of. Null when the task is not one for this model.</summary>
    public static LinearizeNode? Of(Subtask task, LinearizeModel model)
    {
        (long[] path, int words) = (task.Path, SpinWords.Count(model.Sizes));
        int hints = path.Length - words - 2 * model.Quantities - 1;
        if (hints < 0 || hints % 2 != 0)
            return null;
        double End(int place) => BitConverter.Int64BitsToDouble(path[words + place]);
        Interval[] ranges = Array.ConvertAll(Indices.Below(model.Quantities), i => new Interval(End(2 * i), End(2 * i + 1)));
        (long[] rows, long[] variables) = (path[^hints..^(hints / 2)], path[^(hints / 2)..]);
        long trial = path[^(hints + 1)];
        bool isSound = trial is >= 0 and <= int.MaxValue
            && Array.TrueForAll(ranges, range => range is { Low: >= -1, High: <= 1, IsEmpty: false })
            && Array.TrueForAll(rows, row => row >= 0 && row < model.Rows)
            && Array.TrueForAll(variables, variable => variable >= 0 && variable < model.Image.Variables);
        return !isSound ? null : new LinearizeNode(SpinWords.Read(path, model.Sizes), ranges)
        {
            Bound = task.Bound!.Value,
            Share = task.Share,
            FreeAtLastTrial = (int)trial,
            HeldRows = Array.ConvertAll(rows, row => (int)row),
            BasicVariables = Array.ConvertAll(variables, variable => (int)variable),
        };
    }

    public Subtask ToTask()
    {
        List<long> path = [];
        SpinWords.Write(path, Spins);
        foreach ((double low, double high) in Ranges)
            path.AddRange([BitConverter.DoubleToInt64Bits(low), BitConverter.DoubleToInt64Bits(high)]);
        return new Subtask([.. path, FreeAtLastTrial, .. HeldRows, .. BasicVariables], Share) { Bound = Bound };
    }

    /// <summary>The node with some items of one block fixed. It shares the other blocks' spins, so nothing may change those.</summary>
    public LinearizeNode Fix(int block, IEnumerable<int> items, sbyte spin)
    {
        sbyte[][] spins = [.. Spins];
        spins[block] = [.. spins[block]];
        foreach (int item in items)
            spins[block][item] = spin;
        return this with { Spins = spins };
    }

    public LinearizeNode Within(int quantity, Interval range)
    {
        Interval[] ranges = [.. Ranges];
        ranges[quantity] = range;
        return this with { Ranges = ranges };
    }
}
