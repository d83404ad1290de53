using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Checkpoints;

/// <summary>One solve in a file. What comes before its parts is in the user's own terms, and so outlasts any engine.</summary>
/// <param name="Slot">Tells apart the solves of one job, such as the two of a cut norm.</param>
/// <param name="Model">The <see cref="ModelFingerprint"/>.</param>
/// <param name="Gap">The relative gap that was asked for.</param>
/// <param name="Method">The method that was asked for.</param>
/// <param name="Best">The best selection of each block.</param>
/// <param name="Parts">The parts whose search has begun.</param>
internal sealed record SavedSolve(int Slot, byte[] Model, double Gap, SolveMethod Method, ulong[][] Best, SavedPart[] Parts)
{
    /// <summary>The presolved parts and the way back from them, as the formulation wrote them. Format 1 has none.</summary>
    public byte[] Split { get; init; } = [];
}

/// <summary>Where the search of one part stands.</summary>
/// <param name="Numbers">The fingerprint of the presolved part.</param>
/// <param name="Outline">Its plan.</param>
/// <param name="LayoutHash">The fingerprint of its engine's layout.</param>
/// <param name="Goal">What the finished regions were searched for.</param>
/// <param name="Stage">The latest stage. A part that is complete keeps its last one, with no open tasks.</param>
internal sealed record SavedPart(byte[] Numbers, PlanOutline Outline, byte[] LayoutHash, Goal Goal, Stage Stage)
{
    /// <summary>The layout itself. Format 1 has none.</summary>
    public byte[] Layout { get; init; } = [];

    /// <summary>The searches of the other methods that take turns with this one. They have no rivals of their own.</summary>
    public SavedPart[] Rivals { get; init; } = [];
}
