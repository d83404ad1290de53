using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Problems;

/// <summary>Reads the assignment from a saved answer. Other keys are passed over, since later versions may add some.</summary>
internal static class SolutionReader
{
    public static (Assignment Assignment, Rational? StatedValue) Read(InputFile file, ProblemInput problem)
    {
        var json = new JsonCursor(file);
        Assignment? assignment = null;
        Rational? value = null;
        HashSet<string> keys = json.BeginObject("a solution");
        while (json.NextKey(keys) is { } key)
        {
            if (key == "assignment")
                assignment = new Assignment(problem.Model.Blocks, ReadSelections(ref json, problem.ShownBlocks));
            else if (key == "value")
                value = json.Number().ToRational();
            else
                json.Skip();
        }

        json.End();
        return assignment is null
            ? throw file.Error("The key 'assignment' is missing. It gives a list of values for each block.")
            : (assignment, value);
    }

    private static ulong[][] ReadSelections(ref JsonCursor json, IReadOnlyList<Block> blocks)
    {
        Dictionary<string, Block> byName = blocks.ToDictionary(block => block.Name, StringComparer.Ordinal);
        Dictionary<Block, ulong[]> chosen = [];
        HashSet<string> keys = json.BeginObject("the assignment");
        while (json.NextKey(keys) is { } name)
        {
            Block block = byName.GetValueOrDefault(name)
                ?? throw json.Error($"The problem has no block named {Excerpt.Quote(name)}.");
            chosen[block] = ReadValues(ref json, block);
        }

        return blocks.FirstOrDefault(block => !chosen.ContainsKey(block)) is { } missing
            ? throw json.Error($"The assignment has no values for block {Excerpt.Quote(missing.Name)}.")
            : [.. blocks.Select(block => chosen[block])];
    }

    private static ulong[] ReadValues(ref JsonCursor json, Block block)
    {
        int other = block.Domain == Domain.Spin ? -1 : 0, count = 0;
        ulong[] chosen = Bits.Empty(block.Size);
        for (json.BeginArray(); json.NextItem(); count++)
        {
            int value = json.Integer(int.MinValue, int.MaxValue);
            if (value != 1 && value != other)
                throw json.Error(
                    $"Block {Excerpt.Quote(block.Name)} takes the values {other} and 1, but item {count} is {value}.");
            if (value == 1 && count < block.Size)
                Bits.Set(chosen, count);
        }

        return count == block.Size
            ? chosen
            : throw json.Error(
                $"Block {Excerpt.Quote(block.Name)} has {block.Size} variables, but {count} values are given.");
    }
}
