using FbpoGen.Modeling;

namespace FbpoGen.Applications;

/// <summary>The cells of a hyperplane arrangement: the open regions that the hyperplanes cut space into.</summary>
public static class Cells
{
    /// <summary>Counts the cells. If it is stopped early, the value is the count so far.</summary>
    /// <param name="normals">A row for each hyperplane. Rows may be zero, repeated or dependent in any way.</param>
    /// <param name="isAffine">Whether the last column is b in ⟨a, x⟩ = b. Otherwise every hyperplane holds the origin.</param>
    /// <param name="options">The time limit, threads and progress.</param>
    /// <param name="cancellationToken">Stops early.</param>
    public static CellsResult Count(
        Table normals, bool isAffine = false, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        new CellCensus(normals, isAffine, keepsCells: false, new SolveClock(options, cancellationToken)).Run();

    /// <summary>Counts the cells, as <see cref="Count"/> does, and lists them.</summary>
    public static CellsResult List(
        Table normals, bool isAffine = false, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        new CellCensus(normals, isAffine, keepsCells: true, new SolveClock(options, cancellationToken)).Run();
}

/// <summary>The number of cells, and the cells themselves when they were asked for.</summary>
public sealed class CellsResult : SolveResult
{
    internal CellsResult(Outcome outcome, IReadOnlyList<string> signs)
        : base(outcome) => Signs = signs;

    /// <summary>For each cell, the sign of ⟨a, x⟩ − b on it for each row: '+', '-', or '0' for a row of zeros.</summary>
    public IReadOnlyList<string> Signs { get; }
}
