using System.Runtime.InteropServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The paths of the recursion's tasks. A path names a region of one level: a range of orthants or of an arrangement's pieces, a cone,
/// or the rest of a leaf. A nested path first gives the selection that its level is fixed at, and then a path of the next level.
/// </summary>
internal static class TaskPaths
{
    // Neither a range nor a cone starts with a negative number.
    private const long NestedTag = -1, LeafTag = -2;

    public static bool IsRange(long[] path) => path is [>= 0, _];

    public static bool IsNested(long[] path) => path is [NestedTag, ..];

    public static bool IsLeaf(long[] path) => path is [LeafTag, ..];

    public static long[] Nested(ulong[] items, long[] inner) => [NestedTag, .. MemoryMarshal.Cast<ulong, long>(items), .. inner];

    public static (ulong[] Items, long[] Inner) ReadNested(long[] path, int size)
    {
        int words = Bits.WordsFor(size);
        return (MemoryMarshal.Cast<long, ulong>(path.AsSpan(1, words)).ToArray(), path[(1 + words)..]);
    }

    public static long[] Leaf(Cone cone, LeafCursor cursor) => [LeafTag, .. ConePath.Of(cone), .. cursor.ToPath()];

    /// <summary>The cursor is null if the path is not well formed.</summary>
    public static (long[] Cone, LeafCursor? Cursor) ReadLeaf(long[] path, int dimension)
    {
        int end = Math.Min(path.Length, 1 + ConePath.LengthFor(dimension));
        return (path[1..end], LeafCursor.Read(path[end..]));
    }

    /// <summary>Whether a path from a file or another machine is one that the levels from a depth on can run.</summary>
    /// <param name="path">The path.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="methods">The method at each depth.</param>
    /// <param name="depth">The level that the path starts at.</param>
    public static bool IsWellFormed(long[] path, ChainPlan plan, SolveMethod[] methods, int depth)
    {
        LevelPlan level = plan.Levels[depth];
        bool searches = methods[depth] == SolveMethod.Search;
        if (IsRange(path))
            return path[1] > 0 && path[1] <= (searches ? level.Orthants : long.MaxValue) - path[0];
        int dimension = level.Forms.Rank;
        if (IsLeaf(path))
            return searches && ReadLeaf(path, dimension) is (var cone, not null) && ConePath.IsWellFormed(cone, dimension);
        if (!IsNested(path))
            return searches && ConePath.IsWellFormed(path, dimension);

        IntegerBlock block = plan.Problem.Blocks[level.Block];
        bool isNextOuter = depth + 2 < plan.Levels.Length;
        if (!isNextOuter || path.Length <= Bits.WordsFor(block.Size))
            return false;
        (ulong[] items, long[] inner) = ReadNested(path, block.Size);
        return Bits.Fit(items, block.Size) && block.Limits?.Allow(items) != false && IsWellFormed(inner, plan, methods, depth + 1);
    }
}
