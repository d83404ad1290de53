using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>
/// The choices that a plan has made. A checkpoint and a worker follow these, and so do not depend on any estimate of work.
/// </summary>
/// <param name="Order">The blocks, the outermost first. Pick has only its own block here, and Relax none.</param>
/// <param name="Methods">The method for each block but the last, or just Pick or Relax.</param>
internal sealed record PlanOutline(int[] Order, SolveMethod[] Methods)
{
    /// <summary>For a part that can be solved in only one way.</summary>
    public static PlanOutline None { get; } = new([], []);

    public static PlanOutline Relax { get; } = new([], [SolveMethod.Relax]);

    /// <summary>
    /// Whether the engine must be made from its saved layout, because another machine would not derive the very same.
    /// </summary>
    public bool NeedsLayout => SameAs(Relax);

    public static PlanOutline Read(BinaryReader reader) =>
        new(reader.ReadIndices(int.MaxValue), reader.ReadList(from => (SolveMethod)from.ReadUpTo(int.MaxValue)));

    public void Write(BinaryWriter writer)
    {
        writer.WriteIndices(Order);
        writer.WriteList(Methods, (to, method) => to.WriteLong((int)method));
    }

    public bool SameAs(PlanOutline other) => Order.SequenceEqual(other.Order) && Methods.SequenceEqual(other.Methods);
}
