using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Picking;

/// <summary>
/// The block that Pick branches on. Its picks are the chosen items, or those that are left out if they are the fewer.
/// </summary>
internal sealed class PickedBlock
{
    public PickedBlock(IntegerProblem problem, int index)
    {
        (Index, Size) = (index, problem.Blocks[index].Size);
        var any = new CountRange(0, Size);
        GroupLimits limits = problem.Blocks[index].Limits ?? new GroupLimits(new int[Size], [any], any);
        IsComplemented = PlacesOf(problem.Blocks[index]) < limits.Total.Most;
        Limits = IsComplemented ? limits.Complement() : limits;
        LeavesLinear = Array.TrueForAll(
            problem.Terms, term => term.Factors.Where((form, j) => form is not null && problem.OriginalOf(j) != index).Count() <= 1);
    }

    /// <summary>Its index in the part. It is not a twin.</summary>
    public int Index { get; }

    public int Size { get; }

    public bool IsComplemented { get; }

    /// <summary>The limits on the picks.</summary>
    public GroupLimits Limits { get; }

    /// <summary>The most picks.</summary>
    public int Places => Limits.Total.Most;

    /// <summary>Whether fixing it leaves a linear problem, whose optimum is read off.</summary>
    public bool LeavesLinear { get; }

    /// <summary>What a pick does to its item's 0/1 variable.</summary>
    public int Sign => IsComplemented ? -1 : 1;

    /// <summary>The most picks that a block would have.</summary>
    public static int PlacesOf(IntegerBlock block) =>
        block.Limits is { Total: var total } ? Math.Min(total.Most, block.Size - total.Least) : block.Size;

    public ulong[] SelectionOf(ulong[] picks)
    {
        if (!IsComplemented)
            return picks;
        ulong[] selection = [.. picks];
        for (int item = 0; item < Size; item++)
            Bits.Flip(selection, item);
        return selection;
    }
}
