using FbpoGen.Modeling;

namespace FbpoGen.Applications;

/// <summary>Quadratic objectives whose products all join two different blocks. The matrices are factored exactly.</summary>
public static class Quadratic
{
    /// <summary>Optimizes Σ xᵀQy over the given pairs of blocks, plus a linear part.</summary>
    /// <param name="matrices">Each matrix, with the blocks of its rows and of its columns.</param>
    /// <param name="linear">The linear part, as factors that are added up.</param>
    /// <param name="sense">Whether to maximize or minimize.</param>
    /// <param name="options">The time limit, threads and so on.</param>
    /// <param name="cancellationToken">Stops early, with the best assignment so far.</param>
    public static Solution Solve(
        IEnumerable<(Block Rows, Block Columns, Table Matrix)> matrices,
        IEnumerable<Factor> linear,
        Sense sense = Sense.Maximize,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        ArgumentNullException.ThrowIfNull(linear);
        var clock = new SolveClock(options, cancellationToken);
        (Block Rows, Block Columns, Table Matrix)[] pairs = [.. matrices];
        Factor[] factors = [.. linear];
        var problem = new Problem(
            pairs.SelectMany(pair => new[] { pair.Rows, pair.Columns }).Concat(factors.Select(factor => factor.Block)).Distinct(),
            pairs.SelectMany(pair => pair.Matrix.ToTerms(pair.Rows, pair.Columns))
                .Concat(factors.Select(factor => new Term(factor))),
            sense);
        return new Solution(problem.Blocks, clock.Solve(problem));
    }

    /// <summary>Maximizes xᵀQy + ⟨c, x⟩ + ⟨d, y⟩ over 0/1 vectors x and y: bipartite binary quadratic optimization.</summary>
    public static SubmatrixResult SolveBipartite(
        Table matrix, Weights rowWeights, Weights columnWeights, SolveOptions? options = null,
            CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(rowWeights);
        ArgumentNullException.ThrowIfNull(columnWeights);
        Block rows = new("rows", rowWeights.Count), columns = new("columns", columnWeights.Count);
        Solution solution = Solve(
            [(rows, columns, matrix)], [new(rows, rowWeights), new(columns, columnWeights)], Sense.Maximize, options,
                cancellationToken);
        return new SubmatrixResult(solution.Outcome);
    }
}
