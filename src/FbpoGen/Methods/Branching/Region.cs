using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// The leaves that share their first <paramref name="Floor"/> outcomes with the cursor, and do not come before it in the
/// order of search. The cursor lists outcomes from the first step on.
/// </summary>
internal sealed record Region(int Floor, int[] Cursor)
{
    private const int MostPieces = 4;

    public static Subtask Whole { get; } = new([0], 1);

    public static Region Of(Subtask task) => new((int)task.Path[0], Array.ConvertAll(task.Path[1..], outcome => (int)outcome));

    /// <summary>Parts the largest untouched subtrees from the rest, which comes first.</summary>
    /// <param name="ends">How many outcomes each step on the cursor has.</param>
    public List<Region> Split(int[] ends)
    {
        List<Region> pieces = [];
        int floor = Floor;
        for (; floor < Cursor.Length && pieces.Count < MostPieces - 1; floor++)
        {
            if (Cursor[floor] + 1 < ends[floor])
                pieces.Insert(0, new Region(floor, [.. Cursor[..floor], Cursor[floor] + 1]));
        }

        pieces.Insert(0, this with { Floor = floor });
        return pieces;
    }

    /// <summary>The region as a task, with its share of the leaves of a tree that starts at step <paramref name="from"/>.</summary>
    public Subtask ToTask(BranchLevel[] levels, int from)
    {
        double node = 1, later = 0;
        foreach (BranchLevel level in levels)
        {
            for (int d = from; d < level.Steps.Length && level.FirstStep + d < Cursor.Length; d++)
            {
                int outcomes = d == from && level.IsMirrored ? 1 : level.Steps[d].Length;
                node /= outcomes;
                later += level.FirstStep + d < Floor ? 0 : node * (outcomes - 1 - Cursor[level.FirstStep + d]);
            }

            from = 0;
        }

        return new Subtask([Floor, .. Array.ConvertAll(Cursor, outcome => (long)outcome)], node + later);
    }
}
