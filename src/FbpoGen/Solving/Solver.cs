using FbpoGen.Modeling;

namespace FbpoGen.Solving;

/// <summary>The path from a problem to its solution.</summary>
internal static class Solver
{
    public static Solution Solve(Problem problem, Assignment? start, object? chain, SolveOptions? options, CancellationToken cancellationToken) =>
        throw new NotSupportedException("The engine is not built yet.");

    public static SolvePlan Explain(Problem problem, SolveOptions? options) => throw new NotSupportedException("The engine is not built yet.");
}
