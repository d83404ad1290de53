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
        return new SelectionKeys(solve.Blocks.Select(block =>
        {
            string[] keys = block.Items.KeyTexts();
            IReadOnlyList<string> chosen = [.. block.Chosen.Select(index => keys[index])];
            return KeyValuePair.Create(block.Items.Block, chosen);
        }));
    }

    /// <summary>A few lines for a person or a log: the status and value, the chosen items, the terms and any slacks.</summary>
    public static string Describe(this GeneratedSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        FinishedSolve solve = solution.Solve;
        List<string> lines = [solution.ToString()];
        foreach ((IItemList items, int[] chosen) in solve.Blocks)
            lines.Add($"  {items.Block}, {chosen.Length} of {items.Count}: {Selection.Describe(chosen, items.NameOf)}");
        lines.Add($"  Terms: {solve.Shares()}");
        if (!solve.Slacks.IsEmpty)
            lines.Add($"  Slack: {solve.Slacks}");
        return string.Join(Environment.NewLine, lines);
    }
}
