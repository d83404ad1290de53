using FbpoGen.CompilerServices;

namespace FbpoGen;

/// <summary>What the solution of any problem class can do. As extensions, these give way to a block or a method of yours.</summary>
public static class GeneratedSolutionExtensions
{
    /// <summary>The keys of the chosen items, to store and to pass to <c>StartFromKeys</c> later.</summary>
    /// <exception cref="InvalidOperationException">A block has no <c>Key</c>, or two items share one.</exception>
    public static SelectionKeys ToKeys(this GeneratedSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        FinishedSolve solve = solution.Solve;
        return new SelectionKeys(solve.Blocks.Select(held =>
        {
            string[] keys = held.Items.KeyTexts();
            IReadOnlyList<string> chosen = [.. solve.Assignment.Chosen(held.Block).Select(index => keys[index])];
            return KeyValuePair.Create(held.Block.Name, chosen);
        }));
    }

    /// <summary>A few lines for a person or a log: the status and the value, the chosen items of each block, and the terms.</summary>
    public static string Describe(this GeneratedSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        FinishedSolve solve = solution.Solve;
        List<string> lines = [solution.ToString()];
        foreach (HeldBlock held in solve.Blocks)
        {
            IReadOnlyList<int> chosen = solve.Assignment.Chosen(held.Block);
            lines.Add($"  {held.Block.Name}, {chosen.Count} of {held.Block.Size}: {Selection.Describe(chosen, held.Items.NameOf)}");
        }

        lines.Add($"  Terms: {solve.Shares()}");
        return string.Join(Environment.NewLine, lines);
    }
}
