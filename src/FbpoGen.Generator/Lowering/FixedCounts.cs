using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Finds where a term reads how many items of a whole block are chosen, which a limit can make a constant.</summary>
internal static class FixedCounts
{
    /// <summary>The block whose chosen items an operation names, all of them. Null for anything else.</summary>
    public static int? WholeBlock(Frame frame, IOperation operation) =>
        operation.AsWritten().Variable() is { } variable && frame.HandleOf(variable) is { IsWhole: true } handle ? handle.Block : null;

    /// <summary>
    /// The dependence of a frame whose parameters are bound. Where counts are constants, the copy reads them from the limits.
    /// </summary>
    public static Dependence Analyze(TermContext term, Frame frame, IEnumerable<ISymbol> seeds)
    {
        HashSet<IOperation> constant = [];
        foreach (IOperation use in term.UsesFixedCounts ? frame.Body.Descendants() : [])
        {
            if (CountAt(frame, use) is not { } found || !term.Block(found.Block).HasFixedCount)
                continue;
            (IOperation count, int block) = found;
            string read = $"{term.Slots.Builder}.FixedCount({block})";
            frame.Edits.Replace(count.Syntax, count.Type!.SpecialType == SpecialType.System_Int64 ? $"((long){read})" : read);
            constant.Add(use);
        }

        return new Dependence(frame.Body, seeds, constant.Contains);
    }

    /// <summary>The block whose count is all that an operation takes from any selection, or null.</summary>
    public static int? OnlyCounted(TermContext term, IOperation operation)
    {
        bool IsDependentName(IOperation part) => part.LocalSymbol() is not null && term.Dependence.Has(part);
        HashSet<int?> blocks = [];
        HashSet<IOperation> seen = [];
        var pending = new Stack<IOperation>([operation]);
        while (pending.Count > 0)
        {
            foreach (IOperation use in pending.Pop().DescendantsAndSelf().Where(IsDependentName))
            {
                if (use is not ILocalReferenceOperation local || local.OnlyValue() is not { } value || use.IsSelection())
                    blocks.Add(CountAt(term.Frame, use)?.Block);
                else if (seen.Add(value))
                    pending.Push(value);
            }
        }

        return blocks.Count == 1 ? blocks.Single() : null;
    }

    private static (IOperation Count, int Block)? CountAt(Frame frame, IOperation use)
    {
        if (use is not IParameterReferenceOperation || WholeBlock(frame, use) is not { } block)
            return null;
        IOperation outer = use.Ancestors().First(parent => parent.AsWritten() != use);
        return SumReader.Parse(outer) is ("Count", _, null) ? (outer, block) : null;
    }
}
