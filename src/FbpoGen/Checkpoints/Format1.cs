using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Checkpoints;

/// <summary>
/// Reads checkpoint format 1, which release 1.0 wrote. It holds only hashes of each presolved part and of its engine's layout, so its
/// search goes on only where both come out as they did then. That pins, for such a file: presolve's numbers as
/// <c>Presolved.FirstEdition</c> makes them and <c>Recipe.WriteNumbers</c> writes them, and what Search, Enumerate, Branch and
/// Exhaustive write as their layouts. A release that changes one of those must keep the old way for this format. The stored
/// checkpoints in the tests fail otherwise.
/// </summary>
internal static class Format1
{
    public static SavedSolve ReadSolve(BinaryReader reader) => new(
        reader.ReadUpTo(int.MaxValue),
        reader.ReadBlob(),
        reader.ReadDouble(),
        (SolveMethod)reader.ReadUpTo((int)SolveMethod.Exhaustive),
        reader.ReadSelections(),
        reader.ReadList(ReadPart));

    private static SavedPart ReadPart(BinaryReader reader) =>
        new(reader.ReadBlob(), PlanOutline.Read(reader), reader.ReadBlob(), reader.ReadGoal(), reader.ReadStage(Wire.ReadRegion));
}
