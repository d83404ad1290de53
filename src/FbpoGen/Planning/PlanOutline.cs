using FbpoGen.Geometry;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>
/// The choices that a plan has made. A checkpoint and a worker follow these, and so do not depend on any estimate of work.
/// </summary>
/// <param name="Order">The blocks, the outermost first. Pick has only its own block here, and the later methods none.</param>
/// <param name="Methods">The method for each block but the last, or just the one for the whole part.</param>
internal sealed record PlanOutline(int[] Order, SolveMethod[] Methods)
{
    // A block's method and its axes are written as one number, with the method as the last digit in this base.
    // That digit is raised by a half of the base where Branch orders its steps by gain.
    private const int MethodCodes = 256, ByGain = MethodCodes / 2;

    /// <summary>For a part that is read off, and for the methods that make no choice: Exhaustive and Intersect.</summary>
    public static PlanOutline None { get; } = new([], []);

    public static PlanOutline Relax { get; } = new([], [SolveMethod.Relax]);

    public static PlanOutline Linearize { get; } = new([], [SolveMethod.Linearize]);

    public static PlanOutline Semidefinite { get; } = new([], [SolveMethod.Semidefinite]);

    /// <summary>Whether the plan is for a part of a factorized problem, and not of a model as it stands.</summary>
    public bool IsFactorized => !SameAs(None) && !SameAs(Semidefinite);

    /// <summary>
    /// Whether the engine must be made from its saved layout, because another machine would not derive the very same.
    /// </summary>
    public bool NeedsLayout => SameAs(Relax);

    /// <summary>For Search and Enumerate, the own axes of each block that has a method. Release 1.0 saved none.</summary>
    public OwnAxes[] Axes { get; init; } = [];

    /// <inheritdoc cref="Methods.Branching.BranchPlan.OrdersByGain"/>
    public bool OrdersByGain { get; init; }

    public static PlanOutline Read(BinaryReader reader)
    {
        (int[] order, int[] codes) = (reader.ReadIndices(int.MaxValue), reader.ReadIndices(int.MaxValue));
        OwnAxes[] axes = [.. codes.Where(code => code >= MethodCodes).Select(code => new OwnAxes(code / MethodCodes - 1))];
        if (axes.Length != 0 && axes.Length != codes.Length)
            throw new InvalidDataException("Only some of the blocks have axes.");
        return new PlanOutline(order, Array.ConvertAll(codes, code => (SolveMethod)(code % ByGain)))
        {
            Axes = axes,
            OrdersByGain = Array.Exists(codes, code => code % MethodCodes >= ByGain),
        };
    }

    public void Write(BinaryWriter writer)
    {
        int CodeAt(SolveMethod method, int depth) =>
            (int)method + (OrdersByGain ? ByGain : 0) + (Axes is [] ? 0 : MethodCodes * (Axes[depth].Mask + 1));
        writer.WriteIndices(Order);
        writer.WriteIndices([.. Methods.Select(CodeAt)]);
    }

    public bool SameAs(PlanOutline other) =>
        Order.SequenceEqual(other.Order) && Methods.SequenceEqual(other.Methods) && Axes.SequenceEqual(other.Axes)
        && OrdersByGain == other.OrdersByGain;
}
