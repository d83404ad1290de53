using FbpoGen.Presolve;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// How the innermost block is read off from a table row: the row's linear part plus, for each lane, the largest of zero
/// and the lane's entry in every plane. A lane is one step of the block, and an entry is what an outcome gains over the first.
/// </summary>
internal sealed class LaneLayout
{
    private readonly int[][]? _steps;

    public LaneLayout(IntegerBlock block)
    {
        (Items, Lanes, Planes, Limits) = (block.Size, block.Size, 1, block.Limits);
        if (block.Limits is null || !BranchLevel.AreSimple(block.Limits))
            return;
        int[][] steps = BranchLevel.StepsOf(block);
        int planes = Math.Max(1, steps.Max(step => step.Length) - 1);
        if ((long)planes * Math.Max(steps.Length, 8) <= 8L * block.Size)
            (_steps, Lanes, Planes, Limits) = (steps, steps.Length, planes, null);
    }

    public int Items { get; }

    public int Lanes { get; }

    public int Planes { get; }

    /// <summary>
    /// Limits that the lanes leave out. Each item then has its own lane, and the read-off is only an upper bound.
    /// </summary>
    public GroupLimits? Limits { get; }

    /// <summary>The nominal nanoseconds that it takes to add two rows and read the sum off, without the limits.</summary>
    public long RowCost => 20 + SkimCost;

    /// <summary>The same, in a <see cref="Skimmer"/>.</summary>
    public long SkimCost => 6 + (long)Lanes * Planes / 5;

    /// <summary>
    /// Whether the rows are simple and short enough for a <see cref="Skimmer"/>. With longer ones it would save nothing.
    /// </summary>
    public bool CanSkim => Limits is null && Lanes <= RowKernel.LanesPerSum && Lanes * Planes <= 1024;

    public long LimitsCost => Limits is null ? 0 : 50 + 8L * Items;

    /// <summary>The item that a lane chooses when none of its entries is positive, or −1.</summary>
    public int BaseOf(int lane) => _steps is null ? -1 : _steps[lane][0];

    /// <summary>The item that an entry stands for, or −1 for padding.</summary>
    public int ItemOf(int lane, int plane) =>
        _steps is null ? lane : plane + 1 < _steps[lane].Length ? _steps[lane][plane + 1] : -1;
}
