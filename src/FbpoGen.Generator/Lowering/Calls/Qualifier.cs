using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Makes a moved method mean the same in its host. Where it cannot, the method's own type must be partial.</summary>
internal sealed class Qualifier(TermContext term)
{
    private readonly Frame _frame = term.Frame;
    private readonly SemanticModel _model = term.Problem.ModelOf(term.Frame.Syntax);

    private INamedTypeSymbol Owner => _frame.Method.ContainingType;

    private INamedTypeSymbol Host => _frame.Placement.Host;

    public void Apply()
    {
        if (Owner.AndContainers().FirstOrDefault(type => type.IsGenericType) is { TypeParameters: [var parameter, ..] })
            throw Refuse(parameter.DeclaringSyntaxReferences[0].GetSyntax(term.Problem.CancellationToken), $"use '{parameter.Name}'");

        // A call of another helper is rewritten as a whole, and so is a nameof, which needs no access.
        HashSet<SyntaxNode> helpers = [.. _frame.Body.Descendants().OfType<IInvocationOperation>()
            .Where(call => _frame.Dependence.Has(call) && term.Calls.IsHelper(call)).Select(call => call.Syntax)];
        foreach (INameOfOperation name in _frame.Body.Descendants().OfType<INameOfOperation>())
            _frame.Edits.Replace(name.Syntax, Names.Literal((string)name.ConstantValue.Value!));
        bool IsReplaced(SyntaxNode node) => _frame.Edits.At(node.SpanStart, node.Span)?.End == node.Span.End;
        SyntaxNode[] nodes = [.. _frame.Syntax.DescendantNodes(node => node is not AttributeListSyntax && !IsReplaced(node))];
        foreach (SyntaxNode node in nodes.Where(node => !helpers.Any(call => IsCalleeOf(call, node))))
            Qualify(node);

        // The colon of global:: would start a format.
        foreach (InterpolationSyntax hole in nodes.OfType<InterpolationSyntax>().Reverse())
            _frame.Edits.Wrap("(", hole.Expression, ")");
        ImportExtensions(helpers);
    }

    private static bool IsCalleeOf(SyntaxNode call, SyntaxNode node)
    {
        if (call is not InvocationExpressionSyntax { Expression: var callee })
            return false;
        bool isItsName = node == (callee as MemberAccessExpressionSyntax)?.Name;
        bool isItsBase = node is BaseExpressionSyntax && node.Parent == callee;
        return node == callee || isItsName || isItsBase;
    }

    private static bool StandsAlone(SimpleNameSyntax name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Name != name,
        QualifiedNameSyntax qualified => qualified.Right != name,
        AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax initializer } assignment =>
            assignment.Left != name
                || initializer.Kind() is not (SyntaxKind.ObjectInitializerExpression or SyntaxKind.WithInitializerExpression),
        MemberBindingExpressionSyntax or AliasQualifiedNameSyntax or NameColonSyntax or NameEqualsSyntax => false,
        _ => true,
    } && !name.Ancestors().OfType<ExpressionColonSyntax>().Any();

    private void Qualify(SyntaxNode node)
    {
        if (node is BaseExpressionSyntax)
            throw Refuse(node, "use 'base'");
        if (node is ThisExpressionSyntax)
        {
            bool keepsType = _frame.Placement.Self is not null || node.Parent is MemberAccessExpressionSyntax;
            _frame.Edits.Replace(node, keepsType ? _frame.Placement.This : $"(({Owner.Code()})this)");
            return;
        }

        bool namesMember = node is SimpleNameSyntax and not IdentifierNameSyntax { IsVar: true }
            or BaseObjectCreationExpressionSyntax or ElementAccessExpressionSyntax;
        if (!namesMember || _model.GetSymbolInfo(node, term.Problem.CancellationToken).Symbol is not { } symbol)
            return;
        if (symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
            && node.Parent is not NameColonSyntax)
            throw Refuse(node, $"use '{symbol.Name}'");
        bool needsQualifier = symbol is INamespaceSymbol or INamedTypeSymbol or IFieldSymbol or IPropertySymbol
            or IMethodSymbol { MethodKind: not MethodKind.LocalFunction };
        if (!needsQualifier && _model.GetAliasInfo(node, term.Problem.CancellationToken) is null)
            return;

        if (!CanUse(symbol, node))
            Inline(symbol, node);
        else if (node is SimpleNameSyntax name && StandsAlone(name))
            WriteInFull(symbol, name);
    }

    private bool CanUse(ISymbol symbol, SyntaxNode node)
    {
        bool needsInstance = !symbol.IsStatic && symbol is not INamespaceOrTypeSymbol;
        bool isOnThis = needsInstance && node is SimpleNameSyntax name && IsReachedThroughThis(name);

        // A copy that is not handed an instance runs on the problem, where another member may hide this one.
        bool isOnProblem = isOnThis && _frame.Placement.Self is null;
        if (isOnProblem && Inheritance.IsHidden(Host, symbol))
            return false;

        // Whether a protected member is accessible depends on the type of the instance that it is read from.
        ITypeSymbol instance = isOnProblem ? Host : symbol.ContainingType;
        ISymbol used = (symbol as IPropertySymbol)?.GetMethod ?? symbol;
        return term.Problem.Compilation.IsSymbolAccessibleWithin(used, Host, needsInstance ? instance : null);

        bool IsReachedThroughThis(SimpleNameSyntax member) =>
            StandsAlone(member) || member.Parent is MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax };
    }

    // A private constant is as good as its value.
    private void Inline(ISymbol symbol, SyntaxNode node)
    {
        if (symbol is not IFieldSymbol { ConstantValue: { } value, Type.SpecialType: not SpecialType.None } constant
            || (value is double or float && !char.IsDigit(SymbolDisplay.FormatPrimitive(value, true, false).TrimStart('-')[0])))
        {
            bool isConstructor = symbol is IMethodSymbol { MethodKind: MethodKind.Constructor };
            throw Refuse(node, $"use '{(isConstructor ? symbol.ContainingType : symbol).Name}'");
        }

        string suffix = value switch { decimal => "m", double => "d", float => "f", _ => "" };
        string literal = SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false) + suffix;
        SyntaxNode whole = node.Parent is MemberAccessExpressionSyntax access && access.Name == node ? access : node;
        _frame.Edits.Replace(whole, $"(({constant.Type.Code()})({literal}))");
    }

    private void WriteInFull(ISymbol symbol, SimpleNameSyntax name)
    {
        if (symbol is INamespaceSymbol || _model.GetAliasInfo(name, term.Problem.CancellationToken) is not null)
        {
            _frame.Edits.Replace(name, symbol.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat));
            return;
        }

        string owner = symbol switch
        {
            { ContainingType: null, ContainingNamespace.IsGlobalNamespace: true } => "global::",
            { ContainingType: null } => $"global::{symbol.ContainingNamespace.ToDisplayString()}.",
            INamedTypeSymbol or { IsStatic: true } => symbol.ContainingType.Code() + ".",
            _ => _frame.Placement.This + ".",
        };
        _frame.Edits.Replace(name.Identifier, owner + Names.Escape(symbol.Name));
    }

    private void ImportExtensions(HashSet<SyntaxNode> helpers)
    {
        (IOperation Use, ISymbol Member)[] used =
        [
            .. from operation in _frame.Body.Descendants()
               let member = operation switch
               {
                   IInvocationOperation call when !helpers.Contains(call.Syntax) => call.TargetMethod,
                   IMemberReferenceOperation reference => reference.Member,
                   _ => null,
               }
               where member is IMethodSymbol { IsExtensionMethod: true } || member?.ContainingType?.IsExtensionBlock() == true
               select (operation, member),
        ];
        static INamedTypeSymbol Provider(ISymbol member) => member.ContainingType.AndContainers().Last();
        _frame.Placement.Extensions.UnionWith(used.Select(entry => Provider(entry.Member)));

        // Methods of one namespace competed as equals in the original too. Any other could win here, and did not there.
        IEnumerable<INamedTypeSymbol> inScope = Host.ContainingNamespace.GetTypeMembers().Concat(_frame.Placement.Extensions);
        foreach ((IOperation use, ISymbol member) in used)
        {
            bool hasRival = inScope.Any(type => type.MightContainExtensionMethods
                && type.ContainingNamespace.ToDisplayString() != Provider(member).ContainingNamespace.ToDisplayString()
                && type.GetMembers(member.Name).Any(rival => rival is IMethodSymbol { IsExtensionMethod: true }));
            if (hasRival)
                throw Refuse(use.Syntax, $"tell which '{member.Name}' is meant");
        }
    }

    private RefusedException Refuse(SyntaxNode at, string cannot)
    {
        term.Problem.ReportNotPartial(Owner, at.GetLocation(), $"the solver's copy of '{_frame.Method.Name}' cannot {cannot}");
        return new RefusedException();
    }
}
