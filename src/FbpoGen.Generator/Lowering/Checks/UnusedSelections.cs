using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Warns of a term that takes a selection and never reads it, most often because it reads the whole block instead.</summary>
internal static class UnusedSelections
{
    public static void Warn(TermContext term)
    {
        foreach (IParameterSymbol parameter in term.Frame.Method.Parameters.Where(parameter => !term.Dependence.Uses(parameter).Any()))
        {
            if (term.Frame.HandleOf(parameter) is not { } handle)
                continue;
            ISymbol block = term.Block(handle.Block).Member;
            IOperation[] mistaken = [.. term.Frame.Body.OwnDescendants().Where(operation => SumsOver(operation, block))];
            foreach (IOperation reference in mistaken)
            {
                term.Findings.ReportFixable(
                    Rules.UnusedSelection, reference.Syntax.GetLocation(), Names.Escape(parameter.Name), term.Name, parameter.Name,
                    $": '{block.Name}' is every item, chosen or not, so this is a constant",
                    $"If you mean the chosen items, write '{parameter.Name}'. If not, remove the parameter");
            }

            if (mistaken.Length == 0)
                term.Findings.Report(
                    Rules.UnusedSelection, parameter.Locations[0], term.Name, parameter.Name, "", "Remove the parameter");
        }
    }

    private static bool SumsOver(IOperation operation, ISymbol block) =>
        operation is IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } reference
        && SymbolEqualityComparer.Default.Equals(reference.Member.OriginalDefinition, block.OriginalDefinition)
        && reference.Syntax.Parent is MemberAccessExpressionSyntax { Name.Identifier.Text: "Sum" or "Count" or "Where" or "Select" };
}
