using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Finds code that may change what later code reads. It follows calls into this compilation's source. Of any other call, one whose
/// result is used counts as pure, unless it is on a collection, a stream or the like, and is not known only to read.
/// </summary>
internal sealed class Effects
{
    private static readonly string[] Readers =
    [
        "Contains", "TryGetValue", "TryPeek", "Peek", "IndexOf", "LastIndexOf", "BinarySearch", "Find", "Exists", "TrueForAll", "Is",
        "Overlaps", "SetEquals", "GetRange", "GetValueOrDefault", "GetOrAdd", "ToArray", "ToString", "Equals", "Compare",
        "GetHashCode", "ConvertAll", "Slice", "As",
    ];

    private readonly ReadingContext _context;
    private readonly HashSet<SyntaxNode> _visited = [];
    private readonly Queue<IOperation> _callees = [];

    private Effects(ReadingContext context) => _context = context;

    /// <summary>The first write or call in some code that may change anything which is not declared within a scope.</summary>
    /// <param name="isFollowed">Picks out variables that may be written all the same.</param>
    public static IOperation? Find(ReadingContext context, IOperation code, TextSpan scope, Func<ISymbol, bool>? isFollowed = null)
    {
        var effects = new Effects(context);
        bool IsFollowed(IOperation target) => target.Variable() is { } variable && isFollowed?.Invoke(variable) == true;
        return Mutations.Targets(code).FirstOrDefault(target => Outlives(target, scope) && !IsFollowed(target))
            ?? code.DescendantsAndSelf().FirstOrDefault(part => effects.Acts(part, scope) || effects.CalleeActs());
    }

    /// <summary>A call such as <c>seen.Add(x)</c> whose result is used, and so depends on what came before.</summary>
    public static IOperation? FindConsumingCall(IOperation function) => function.Descendants().OfType<IInvocationOperation>()
        .FirstOrDefault(call => !IsDiscarded(call) && IsMutator(call) && !IsFresh(call.Instance, function.Syntax.Span));

    /// <summary>Whether code may change more than its own method's variables. It is a quick test, which errs toward yes.</summary>
    public static bool MayAct(IOperation code) =>
        Mutations.Targets(code).Any(target => target.LocalSymbol() is null or ILocalSymbol { IsRef: true } && !IsInitializer(target))
        || code.DescendantsAndSelf().OfType<IInvocationOperation>().Any(call => IsDiscarded(call) && !IsGuard(call));

    private static bool IsInitializer(IOperation target) =>
        Mutations.Root(target) is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver };

    private static bool Outlives(IOperation target, TextSpan scope)
    {
        IOperation? owner = target switch
        {
            IMemberReferenceOperation member => member.Instance,
            IArrayElementReferenceOperation element => element.ArrayReference,
            _ => null,
        };
        bool isOwnVariable = target.LocalSymbol() is { } variable and not ILocalSymbol { IsRef: true } && IsWithin(variable, scope);
        return !(isOwnVariable || IsInitializer(target) || IsFresh(owner, scope));
    }

    private static bool IsWithin(ISymbol variable, TextSpan scope) =>
        variable.Locations is [var declared, ..] && scope.Contains(declared.SourceSpan);

    // An object that was made within the scope, so that nothing outside it can see it change.
    private static bool IsFresh(IOperation? instance, TextSpan scope) => instance?.AsWritten() switch
    {
        ILocalReferenceOperation local => IsWithin(local.Local, scope) && !local.Local.IsRef
            && (local.Type is { IsValueType: true, IsRefLikeType: false } || IsCreation(local.OnlyValue())),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => true,
        var other => IsCreation(other),
    };

    private static bool IsCreation(IOperation? value) =>
        value?.Syntax is BaseObjectCreationExpressionSyntax or ArrayCreationExpressionSyntax or ImplicitArrayCreationExpressionSyntax
            or CollectionExpressionSyntax or StackAllocArrayCreationExpressionSyntax or InitializerExpressionSyntax
        || (value?.AsWritten() is IInvocationOperation { TargetMethod.Name: ['T', 'o', ..] } call && call.IsLinq());

    private static bool IsDiscarded(IInvocationOperation call) =>
        call.TargetMethod.ReturnsVoid
            || call.Parent is IExpressionStatementOperation or ISimpleAssignmentOperation { Target: IDiscardOperation };

    private static bool IsGuard(IInvocationOperation call) =>
        call.TargetMethod is { IsStatic: true, Name: var name }
            && (name == "Assert" || name.StartsWith("Throw", StringComparison.Ordinal));

    private static bool IsMutator(IInvocationOperation call)
    {
        INamedTypeSymbol type = call.TargetMethod.ContainingType;
        string space = type.ContainingNamespace.ToDisplayString(), name = call.TargetMethod.Name;
        bool isCollection = space is "System.Collections" or "System.Collections.Generic" or "System.Collections.Concurrent"
            or "System.Collections.ObjectModel" or "System.Collections.Specialized";
        bool holdsState = isCollection || space is "System.IO" or "System.Threading"
            || type.Is("System", nameof(Random)) || type.Is("System.Text", "StringBuilder");
        bool hasReceiver = call.Instance is not null || call.TargetMethod.IsExtensionMethod;
        return holdsState && hasReceiver && !Readers.Any(reader => name.StartsWith(reader, StringComparison.Ordinal));
    }

    private bool Acts(IOperation part, TextSpan scope)
    {
        switch (part)
        {
            case ILocalReferenceOperation { Type.TypeKind: TypeKind.Delegate } function when function.OnlyValue() is { } value:
                Follow(value.Syntax, () => value);
                return false;
            case IPropertyReferenceOperation { Property.GetMethod: { } getter }:
                Follow(getter);
                return false;
            case IMethodReferenceOperation group:
                Follow(group.Method);
                return false;
            case IInvocationOperation call when !IsGuard(call) && !IsFresh(call.Instance, scope):
                bool isKnown = Follow(call.TargetMethod) && !call.IsVirtual;
                return !isKnown && (IsDiscarded(call) || IsMutator(call));
            default:
                return false;
        }
    }

    // Whether the method has a body in this compilation.
    private bool Follow(IMethodSymbol method)
    {
        if (_context.DeclarationOf(method) is not { } syntax)
            return false;
        Follow(syntax, () => _context.ModelOf(syntax).GetOperation(syntax, _context.CancellationToken));
        return syntax is not MethodDeclarationSyntax { Body: null, ExpressionBody: null };
    }

    private void Follow(SyntaxNode syntax, Func<IOperation?> bind)
    {
        if (!_visited.Add(syntax))
            return;
        if (bind() is { } code)
            _callees.Enqueue(code);
    }

    private bool CalleeActs()
    {
        while (_callees.Count > 0)
        {
            IOperation code = _callees.Dequeue();
            TextSpan scope = code.Syntax.Span;

            // Filling a cache with ??= changes no result.
            bool writes =
                Mutations.Targets(code).Any(target => target.Parent is not ICoalesceAssignmentOperation && Outlives(target, scope));
            if (writes || code.Descendants().Any(part => Acts(part, scope)))
                return true;
        }

        return false;
    }
}
