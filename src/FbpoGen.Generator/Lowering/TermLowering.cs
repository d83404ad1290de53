using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>A sound term: its products, and the generated copy that computes their factors.</summary>
/// <param name="Reads">Each block that the term sums over, and whether with signs.</param>
internal sealed record LoweredTerm(
    MethodDeclarationSyntax Syntax, TermModel Model, IReadOnlyList<Product> Products, HashSet<(int Block, bool Signed)> Reads,
    TermCopy Copy);

/// <summary>Lowers the body of one term to products, or to diagnostics.</summary>
internal static class TermLowering
{
    /// <summary>Null when the term has an error.</summary>
    public static LoweredTerm? Lower(ReadingContext context, List<DeclaredBlock> blocks, DeclaredTerm declared, bool minimize)
    {
        if (declared.Syntax is not { } syntax || BodyChecks.Bind(context, syntax) is not { } body)
            return null;

        int errors = context.Findings.ErrorCount;
        var term = new TermContext(context, blocks, declared, body);
        Mutations.Check(term, body);
        if (context.Findings.ErrorCount > errors)
            return null;

        var leaves = new LeafTable(term, syntax);
        var sums = new SumReader(term, leaves);
        Polynomial? value = new StatementLowering(term, leaves, sums).Lower(body);
        if (value is null || context.Findings.ErrorCount > errors)
            return null;
        CheckSquares(term, value, minimize);
        BodyChecks.CheckCopyable(term, syntax, body);
        if (context.Findings.ErrorCount > errors)
            return null;
        WarnOfUnusedSelections(term, body);

        var copy = new TermCopy(
            term.Name,
            Header(term, syntax),
            new(term.Method.Parameters.Select(Parameter).Prepend($"{Names.Support}.ProblemBuilder {leaves.Builder}")),
            new(leaves.Steps),
            new(value.Products.Select(product => $"{leaves.Builder}.Add({Notation.Arguments(product)});")));
        return new LoweredTerm(
            syntax, declared.Model with { Formula = new(Formula(term, declared.Model, value)) }, value.Products, sums.Reads, copy);
    }

    private static void CheckSquares(TermContext term, Polynomial value, bool minimize)
    {
        HashSet<SyntaxNode> reported = [];
        foreach (Product product in value.Products)
        {
            Leaf? unknown = product.Coefficient.OfUnknownSign;
            bool isConvex = unknown is null && product.Coefficient.Sign != (minimize ? 1 : -1);
            if (product.Square is not { } square || isConvex || !reported.Add(square))
                continue;
            string factor = Notation.Formula(product.Factors[0]);
            if (unknown is not null)
                term.Findings.Report(Rules.SquareOfUnknownSign, square, factor, unknown.Text);
            else if (minimize)
                term.Findings.Report(Rules.ConcaveSquare, square, factor, "added", "minimizing", "subtracted");
            else
                term.Findings.Report(Rules.ConcaveSquare, square, factor, "subtracted", "maximizing", "added");
        }
    }

    private static void WarnOfUnusedSelections(TermContext term, IBlockOperation body)
    {
        foreach (IParameterSymbol parameter in term.Method.Parameters.Where(parameter => !term.Dependence.Uses(parameter).Any()))
        {
            if (!term.Selections.TryGetValue(parameter, out int? index))
                continue;
            ISymbol block = term.Block(index!.Value).Member;
            IOperation[] mistaken =
            [
                .. body.Descendants().OfType<IMemberReferenceOperation>().Where(reference =>
                    SymbolEqualityComparer.Default.Equals(reference.Member, block)
                    && reference.Instance is null or IInstanceReferenceOperation
                    && reference.Syntax.Parent is MemberAccessExpressionSyntax access
                    && access.Name.Identifier.ValueText is "Sum" or "Count" or "Where" or "Select"
                    && reference.Function() is null),
            ];
            foreach (IOperation reference in mistaken)
            {
                term.Findings.ReportFixable(
                    Rules.UnusedSelection, reference.Syntax.GetLocation(), Names.Escape(parameter.Name), term.Name, parameter.Name,
                    $": '{block.Name}' is every item, chosen or not, so this is a constant",
                    $"Write '{parameter.Name}' for the chosen items");
            }

            if (mistaken.Length == 0)
                term.Findings.Report(
                    Rules.UnusedSelection, parameter.Locations[0], term.Name, parameter.Name, "",
                    "Use the parameter, or remove it");
        }
    }

    private static string Header(TermContext term, MethodDeclarationSyntax syntax)
    {
        bool isUnsafe = syntax.AncestorsAndSelf().OfType<MemberDeclarationSyntax>()
            .Any(member => member.Modifiers.Any(SyntaxKind.UnsafeKeyword));
        return $"private {(term.Method.IsStatic ? "static " : "")}{(isUnsafe ? "unsafe " : "")}void {Names.Copy(term.Name)}";
    }

    private static string Parameter(IParameterSymbol parameter) =>
        (parameter.Type.SelectedType() is { } item ? $"{Names.Support}.BlockItems<{item.Code()}> " : "int ")
            + Names.Escape(parameter.Name);

    private static IEnumerable<string> Formula(TermContext term, TermModel model, Polynomial value)
    {
        string? counter = term.Method.Parameters.FirstOrDefault(parameter => model.Arguments[parameter.Ordinal] is null)?.Name;
        string repetition = model.Repeat is { } repeat ? $", for each {counter} < {repeat.Code.Replace("global::", "")}" : "";
        return value.Products.Select(product => Notation.Formula(product) + repetition);
    }
}
