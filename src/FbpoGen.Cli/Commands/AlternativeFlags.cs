using System.CommandLine;
using System.Globalization;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

/// <summary>The options of <c>solve</c> that ask for more than the optimum.</summary>
internal sealed class AlternativeFlags(ToolCommand command)
{
    private readonly Option<string> _top = command.AddOption<string>("--top", "K", "Find the best K answers.");

    private readonly Option<string[]> _distinct = command.AddOption<string[]>(
        "--distinct", "BLOCK", "With --top, count two answers only if they differ in this block. It may be repeated.");

    private readonly Option<string> _whyNot = command.AddOption<string>(
        "--why-not", "BLOCK:ITEM", "Also find the best answer with this item, by label or number, and compare the two.");

    /// <summary>How many answers are wanted, and the blocks that they must differ in. Null for the optimum alone.</summary>
    public (int Count, string[]? Distinct)? Top(ParseResult arguments)
    {
        string[]? distinct = arguments.GetValue(_distinct) is [_, ..] names ? names : null;
        if (arguments.Count(_top) is { } count)
            return (count, distinct);
        if (distinct is not null)
            throw new InputException($"{_distinct.Name} needs {_top.Name}, to say how many answers are wanted.");
        return null;
    }

    /// <summary>The item that is asked about, if one is. A label comes before a number that looks the same.</summary>
    public (string Text, Block Block, int Index)? WhyNot(ParseResult arguments, ProblemInput problem)
    {
        if (arguments.GetValue(_whyNot) is not { } text)
            return null;

        // Names may have colons of their own, and a lone block need not be named.
        IReadOnlyList<Block> blocks = problem.Model.Blocks;
        Block? named =
            blocks.Where(next => text.StartsWith(next.Name + ":", StringComparison.Ordinal)).MaxBy(next => next.Name.Length);
        Block block = named ?? (blocks is [var only] ? only : throw _whyNot.Refusal("a block's name, a colon and an item", text));
        string item = named is null ? text : text[(named.Name.Length + 1)..];
        int[] labelled = [.. (block.Labels ?? []).Index().Where(label => label.Item == item).Select(label => label.Index)];
        if (labelled.Length > 1)
            throw new InputException(
                $"Block {Excerpt.Quote(block.Name)} has {labelled.Length} items labelled {Excerpt.Quote(item)}. "
                + "Give a number.");
        if (labelled is [int index])
            return (text, block, index);

        bool isNumber = int.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= problem.FirstNumber && number - problem.FirstNumber < block.Size
            ? (text, block, number - problem.FirstNumber)
            : throw new InputException(
                $"Block {Excerpt.Quote(block.Name)} has no item {Excerpt.Quote(item)}. "
                + $"Its {block.Size:N0} items go by label, or by number from {problem.FirstNumber}.");
    }
}
