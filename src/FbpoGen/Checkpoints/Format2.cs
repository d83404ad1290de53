using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Checkpoints;

/// <summary>
/// Checkpoint format 2. Beside what format 1 has, it holds as data the presolved parts with the way back to the user's variables, each
/// engine's layout, each task's bound, and the search of each method that has had a turn.
/// </summary>
internal static class Format2
{
    public static void WriteSolve(BinaryWriter writer, SavedSolve solve)
    {
        writer.WriteLong(solve.Slot);
        writer.WriteBlob(solve.Model);
        writer.Write(solve.Gap);
        writer.WriteLong((int)solve.Method);
        writer.WriteSelections(solve.Best);
        writer.WriteList(solve.Parts, WritePart);
        writer.WriteBlob(solve.Split);
    }

    public static SavedSolve ReadSolve(BinaryReader reader) => new(
        reader.ReadUpTo(int.MaxValue),
        reader.ReadBlob(),
        reader.ReadDouble(),
        (SolveMethod)reader.ReadUpTo((int)SolveMethod.Intersect),
        reader.ReadSelections(),
        reader.ReadList(ReadPart))
    {
        Split = reader.ReadBlob(),
    };

    private static void WritePart(BinaryWriter writer, SavedPart part)
    {
        writer.WriteBlob(part.Numbers);
        writer.WriteList([part, .. part.Rivals], (to, search) =>
        {
            search.Outline.Write(to);
            to.WriteBlob(search.LayoutHash);
            to.WriteGoal(search.Goal);
            to.WriteStage(search.Stage);
            to.WriteBlob(search.Layout);
        });
    }

    private static SavedPart ReadPart(BinaryReader reader)
    {
        byte[] numbers = reader.ReadBlob();
        SavedPart[] searches = reader.ReadList(from =>
            new SavedPart(numbers, PlanOutline.Read(from), from.ReadBlob(), from.ReadGoal(), from.ReadStage(Wire.ReadTask))
            {
                Layout = from.ReadBlob(),
            });
        return searches is [var first, .. var rivals]
            ? first with { Rivals = rivals }
            : throw new InvalidDataException("A part has no search.");
    }
}
