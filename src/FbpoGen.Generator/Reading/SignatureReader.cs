using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Reading;

/// <summary>A term or a constraint whose signature has been read.</summary>
/// <param name="Syntax">The declaration with the body, or null when the signature is at fault.</param>
internal sealed record DeclaredTerm(IMethodSymbol Method, MethodDeclarationSyntax? Syntax, TermModel Model);

/// <summary>Checks a method that is marked [Term] or [Constraint], and binds its parameters to blocks.</summary>
/// <param name="method">The last override, where the attribute is on an inherited method.</param>
internal sealed class SignatureReader(ReadingContext context, List<DeclaredBlock> blocks, IMethodSymbol method, AttributeData mark)
{
    private bool IsConstraint => mark.AttributeClass!.Name == Symbols.Constraint;

    private string Role => IsConstraint ? "Constraint" : "Term";

    public DeclaredTerm Read()
    {
        int errors = context.Findings.ErrorCount;
        var syntax =
            method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(context.CancellationToken) as MethodDeclarationSyntax;
        var attribute = new AttributeReader(context, mark);
        Count? repeat = attribute.Count("Repeat", least: 1);
        int?[] arguments = [];

        bool hasMissingType = method.ReturnType.IsMissing() || method.Parameters.Any(parameter => parameter.Type.IsMissing());
        if (hasMissingType || syntax?.ContainsDiagnostics == true)
            context.Findings.FailSilently();
        else if (Fault(syntax) is { } fault)
            context.Findings.Report(Rules.TermSignature, fault.Location, method.Name, fault.Reason, fault.Advice);
        else
            arguments = BindParameters(syntax!, attribute);

        NumberType type = method.ReturnType.AsNumber() ?? NumberType.Double;
        var model = new TermModel(method.Name, context.Bridges.Access(method), type, repeat, new(arguments), new([]))
        {
            IsConstraint = IsConstraint,
        };
        bool isSound = context.Findings.ErrorCount == errors
            && arguments.All(block => block is null || blocks[block.Value].ItemType is not null);
        return new DeclaredTerm(method, isSound ? syntax : null, model);
    }

    private (Location Location, string Reason, string Advice)? Fault(MethodDeclarationSyntax? syntax)
    {
        Location name = method.Locations[0];
        if (syntax is null || method.MethodKind != MethodKind.Ordinary)
            return (name, "it is not an ordinary method", "Move its body into one");
        if (syntax is { Body: null, ExpressionBody: null })
            return (name, "it has no body to read", "Write one, here or in an override");

        bool canBeOverridden = (method.IsVirtual || method.IsOverride) && !method.IsSealed && !context.Type.IsSealed;
        if (canBeOverridden)
            return (name, "an override could change it without changing the solver", "If there is to be none, seal it or the problem");
        if (method.IsGenericMethod)
            return (name, "it is generic", "Put the type parameters on the class");

        bool canBeNamed = context.Mention(method);
        if (!canBeNamed)
            return (name, "it is obsolete as an error", $"Remove [{Role}] or [Obsolete]");
        if (method.Has(Symbols.Term) && method.Has(Symbols.Constraint))
            return (name, "it is marked both [Term] and [Constraint]", "Keep one of them");
        if (ReturnAdvice() is { } advice)
            return (syntax.ReturnType.GetLocation(), $"it returns '{syntax.ReturnType}'", advice);
        if (method.Parameters.FirstOrDefault(parameter => parameter.RefKind != RefKind.None) is { } byReference)
            return (byReference.Locations[0], $"it takes '{byReference.Name}' by reference", "Remove the modifier");
        return null;
    }

    // Null when the return type is right.
    private string? ReturnAdvice()
    {
        bool isByValue = method.RefKind == RefKind.None, isCondition = method.ReturnType.SpecialType == SpecialType.System_Boolean;
        if (IsConstraint)
            return isByValue && isCondition ? null : "Return bool, from a comparison";
        return isByValue && method.ReturnType.AsNumber() is not null ? null
            : "Return int, long, float, double, decimal, BigInteger or Rational" + (isCondition ? ", or mark it [Constraint]" : "");
    }

    private int?[] BindParameters(MethodDeclarationSyntax syntax, AttributeReader attribute)
    {
        AttributeArgumentSyntax? repeat = attribute.Argument("Repeat");
        List<int?> arguments = [];
        int errors = context.Findings.ErrorCount;
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            int block = blocks.FindIndex(candidate => Names.Match(candidate.Member.Name, parameter.Name));
            if (repeat is not null && parameter.Type.AsNumber() == NumberType.Int && !arguments.Contains(null))
            {
                arguments.Add(null);
                continue;
            }

            if (block < 0 || arguments.Contains(block))
                ReportUnbound(syntax, parameter, block);
            else if (blocks[block].ItemType is { } item)
                CheckType(syntax.ParameterList.Parameters[parameter.Ordinal], parameter, blocks[block], item);
            arguments.Add(block);
        }

        if (repeat is not null && !arguments.Contains(null) && context.Findings.ErrorCount == errors)
            attribute.Refuse(repeat, $"has no parameter of '{method.Name}' to count with", "Add a parameter such as 'int k'");
        return [.. arguments];
    }

    private void CheckType(ParameterSyntax syntax, IParameterSymbol parameter, DeclaredBlock block, ITypeSymbol item)
    {
        if (parameter.Type.SelectedType() is { } selected && Same(selected, item))
            return;

        SemanticModel model = context.ModelOf(syntax);
        INamedTypeSymbol? wanted = context.Compilation.GetTypeByMetadataName("FbpoGen.Selection`1")?.Construct(item);
        context.Findings.ReportFixable(
            Rules.ParameterType, syntax.Type!.GetLocation(), wanted?.ToMinimalDisplayString(model, syntax.SpanStart),
            parameter.Name, block.Member.Name, parameter.Type.Short(), $"Selection<{item.Short()}>");
    }

    private void ReportUnbound(MethodDeclarationSyntax syntax, IParameterSymbol parameter, int named)
    {
        if (blocks.Count == 0)
        {
            context.Findings.FailSilently();
            return;
        }

        string[] free = [.. FreeBlocks(parameter).Select(block => block.Model.Parameter)];

        // The rename is the one right answer only if no other parameter wants the block, and the name is not in use.
        bool isCertain = free.Length == 1
            && method.Parameters.Count(
                other => FreeBlocks(other).Any(block => block.Model.Parameter == free[0]) && !IsNamedAfterBlock(other)) == 1
            && !syntax.DescendantTokens().Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == free[0]);
        string fault = named < 0 ? "matches no block" : $"takes block '{blocks[named].Member.Name}' a second time";
        context.Findings.ReportFixable(
            Rules.UnknownBlock, parameter.Locations[0], isCertain ? Names.Escape(free[0]) : null,
            parameter.Name, method.Name, fault, UnboundAdvice(parameter, free));
    }

    private string UnboundAdvice(IParameterSymbol parameter, string[] freeBlocks)
    {
        if (freeBlocks.Length > 0)
            return $"Rename it to '{string.Join("' or '", freeBlocks)}'";
        if (parameter.Type.SelectedType() is not null)
            return $"Remove it, or add a [Block] member named '{Names.Pascal(parameter.Name)}'";
        if (parameter.Type.AsNumber() == NumberType.Int)
            return $"A {Names.Camel(Role)} takes one int only with [{Role}(Repeat = n)]; read other data from members";
        return $"A {Names.Camel(Role)} takes only selections; read other data from members";
    }

    private bool IsNamedAfterBlock(IParameterSymbol parameter) => blocks.Any(block => Names.Match(block.Member.Name, parameter.Name));

    private IEnumerable<DeclaredBlock> FreeBlocks(IParameterSymbol parameter) => blocks.Where(block =>
        block.ItemType is not null && parameter.Type.SelectedType() is { } selected && Same(selected, block.ItemType)
        && !method.Parameters.Any(other => Names.Match(block.Member.Name, other.Name)));

    // Tuple names and nullability may differ.
    private bool Same(ITypeSymbol left, ITypeSymbol right) => context.Compilation.ClassifyConversion(left, right).IsIdentity;
}
