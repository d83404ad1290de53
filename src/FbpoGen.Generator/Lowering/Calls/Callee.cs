using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>The one method that a call can run.</summary>
/// <param name="Method">With the call's type arguments.</param>
/// <param name="IsOnProblem">Whether it runs on the problem itself.</param>
internal sealed record Callee(IMethodSymbol Method, SyntaxNode Syntax, bool IsOnProblem)
{
    /// <summary>What the symbols in its body belong to.</summary>
    public IMethodSymbol Definition => Method.OriginalDefinition.PartialImplementationPart ?? Method.OriginalDefinition;

    public static Callee Of(TermContext term, IInvocationOperation call)
    {
        bool isOnProblem = call.Instance is IInstanceReferenceOperation && term.Frame.Receiver.IsProblem;
        IMethodSymbol method = call.TargetMethod;
        if (call.IsVirtual)
        {
            var receiver = (isOnProblem ? term.Problem.Type : call.Instance!.Type) as INamedTypeSymbol;
            method = Inheritance.FinalOverride(receiver, method) ?? throw term.Refuse(call.Syntax, Overridable(method));
            method = method.IsGenericMethod ? method.ConstructedFrom.Construct([.. call.TargetMethod.TypeArguments]) : method;
        }

        SyntaxNode? syntax = term.Problem.DeclarationOf(method);
        return Fault(term, call, method, syntax) is { } fault
            ? throw term.Refuse(call.Syntax, fault)
            : new Callee(method, syntax!, isOnProblem);
    }

    private static string Overridable(IMethodSymbol method) => method.ContainingType.TypeKind == TypeKind.Interface
        ? $"Any class could implement '{method.Name}', and the solver cannot tell which will. Call a method of a sealed class"
        : $"An override could change '{method.Name}' without changing the solver. If there is to be none, seal it or its class";

    private static string? Fault(TermContext term, IInvocationOperation call, IMethodSymbol method, SyntaxNode? syntax)
    {
        bool hasBody = syntax is MethodDeclarationSyntax { Body: not null } or MethodDeclarationSyntax { ExpressionBody: not null }
            or LocalFunctionStatementSyntax { Body: not null } or LocalFunctionStatementSyntax { ExpressionBody: not null };
        if (!hasBody || method.ContainingType.IsExtensionBlock())
            return $"'{method.Name}' is not an ordinary method or local function with a body, so the solver cannot read it";
        for (Frame? frame = term.Frame; frame is not null; frame = frame.Caller)
        {
            if (frame.Syntax == syntax)
                return $"'{method.Name}' calls itself, so the solver cannot tell how many products it gives";
        }

        if (method.RefKind != RefKind.None
            || method.Parameters.Any(parameter => parameter.RefKind is not (RefKind.None or RefKind.In)))
            return $"'{method.Name}' passes a variable by reference, but a helper may only return its result";

        // The copy has the parameter list of the declaration with the body, whose names and defaults may be others.
        bool isRedeclared = method.IsOverride || method.PartialImplementationPart is not null;
        bool isNamed =
            ((InvocationExpressionSyntax)call.Syntax).ArgumentList.Arguments.Any(argument => argument.NameColon is not null);
        bool needsDefault = call.Arguments.Any(
            argument => argument.ArgumentKind == ArgumentKind.DefaultValue && (isRedeclared || IsCallerInfo(argument.Parameter!)));
        return needsDefault || (isRedeclared && isNamed) ? $"Pass every argument of '{method.Name}', in order" : null;
    }

    private static bool IsCallerInfo(IParameterSymbol parameter) =>
        parameter.GetAttributes()
            .Any(attribute => attribute.AttributeClass?.ContainingNamespace.Name is "CompilerServices" or "InteropServices");
}
