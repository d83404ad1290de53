using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// A block that is branched on. Its axis of the table has a slice for the constant, if needed, and then one per item.
/// </summary>
/// <param name="Block">The block's index in the problem.</param>
/// <param name="Steps">
/// The decisions, in order. Each lists its outcomes by the item that they choose; −1, which comes first, chooses none.
/// A group that allows one choice at most is a single step.
/// </param>
/// <param name="Limits">The limits, unless the steps meet them by themselves.</param>
/// <param name="IsCentred">Whether an item's slice counts −1 or +1, and not 0 or 1. All values are then doubled.</param>
/// <param name="HasConstant">Whether there is a slice for the constant.</param>
/// <param name="Slices">The length of the axis.</param>
internal sealed record BranchLevel(int Block, int[][] Steps, GroupLimits? Limits, bool IsCentred, bool HasConstant, int Slices)
{
    /// <summary>Whether a sign symmetry lets the first step keep to its first outcome.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>The table rows in one slice.</summary>
    public int SliceRows { get; init; }

    /// <summary>The number of steps in the levels above.</summary>
    public int FirstStep { get; init; }

    /// <summary>Whether the level has so few selections that bounds would cost more than they save.</summary>
    public bool IsShort { get; } = Steps.Length <= 3 && Steps.Aggregate(1L, (count, step) => count * step.Length) <= 8;

    public static int[][] StepsOf(IntegerBlock block)
    {
        List<int[]> steps = [];
        int[][] groups = block.Limits?.Members() ?? [Indices.Below(block.Size)];
        for (int group = 0; group < groups.Length; group++)
        {
            if (block.Limits?.Groups[group] is { Most: 1 } range && groups[group].Length > 0)
                steps.Add(range.Least == 0 ? [-1, .. groups[group]] : groups[group]);
            else
                steps.AddRange(Array.ConvertAll(groups[group], item => new[] { -1, item }));
        }

        return [.. steps];
    }

    /// <summary>Whether the limits say no more than that some groups allow one choice, or need one.</summary>
    public static bool AreSimple(GroupLimits limits)
    {
        int[] sizes = new int[limits.Groups.Length];
        foreach (int group in limits.GroupOf)
            sizes[group]++;
        for (int group = 0; group < sizes.Length; group++)
        {
            if (limits.Groups[group].Most != 1 && limits.Groups[group].Binds(sizes[group]))
                return false;
        }

        return !limits.TotalBinds;
    }

    public int SliceOf(int item) => HasConstant ? item + 1 : item;

    /// <summary>The slice that an outcome adds, and with which sign. The sign is 0 when it adds nothing.</summary>
    public (int Slice, int Sign) Effect(int[] step, int outcome) =>
        IsCentred ? (SliceOf(step[1]), 2 * outcome - 1) : (SliceOf(step[outcome]), step[outcome] < 0 ? 0 : 1);
}
