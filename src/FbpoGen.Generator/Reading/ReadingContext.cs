using System.Diagnostics.CodeAnalysis;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Reading;

/// <summary>What the readers of one problem share.</summary>
internal sealed class ReadingContext(INamedTypeSymbol type, SemanticModel model, CancellationToken cancellationToken)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = new() { [model.SyntaxTree] = model };
    private Bridges? _bridges;

    public INamedTypeSymbol Type => type;

    public Compilation Compilation => model.Compilation;

    public CancellationToken CancellationToken => cancellationToken;

    public Findings Findings { get; } = new();

    /// <summary>The warnings that generated code would raise just by naming the user's members.</summary>
    public SortedSet<string> QuietWarnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The members that the user wrote, in the order of the source.</summary>
    public IEnumerable<ISymbol> Members => type.GetMembers().Where(member => !member.IsOurs());

    public Bridges Bridges => _bridges ??= new Bridges(this);

    /// <summary>The terms and helpers that have been bound.</summary>
    public Dictionary<MethodDeclarationSyntax, IBlockOperation> Bodies { get; } = [];

    /// <summary>A name that no other problem gives to what it adds to a type that they share.</summary>
    public string Marked(string name) => $"{name}_{ScopeReader.Hash(type)}";

    /// <summary>An editor has the source of other projects too, but generated code cannot rely on that.</summary>
    public bool IsInSource(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Compilation.Assembly);

    /// <summary>The declaration with a method's body, if the user wrote one in this compilation.</summary>
    public SyntaxNode? DeclarationOf(IMethodSymbol method)
    {
        IMethodSymbol definition = (method.ReducedFrom ?? method).OriginalDefinition;
        definition = definition.PartialImplementationPart ?? definition;
        return IsInSource(definition) && !definition.IsOurs() && !definition.IsImplicitlyDeclared
            ? definition.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellationToken)
            : null;
    }

    /// <summary>Whether generated code can add members to a type. The problem's own faults are reported elsewhere.</summary>
    public bool CanExtend(INamedTypeSymbol other) =>
        SymbolEqualityComparer.Default.Equals(other, type) || other.AndContainers().All(part => IsPartial(part) && !part.IsFileLocal);

    /// <param name="owner">A type that cannot be extended.</param>
    /// <param name="at">A place within it.</param>
    public void ReportNotPartial(INamedTypeSymbol owner, Location at, string consequence)
    {
        if (owner.FileLocalPart() is { } local)
            Findings.Report(Rules.Inaccessible, at, local.Name, $"is file-local, so {consequence}", "Replace 'file' by 'internal'");
        else
            Findings.ReportFixable(
                Rules.NotPartial, at, "partial", owner.AndContainers().First(part => !IsPartial(part)).Name, consequence);
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1030", Justification = "A problem can span several files.")]
    public SemanticModel ModelOf(SyntaxNode node) =>
        _models.TryGetValue(node.SyntaxTree, out SemanticModel? found)
            ? found
            : _models[node.SyntaxTree] = Compilation.GetSemanticModel(node.SyntaxTree);

    /// <summary>Notes that generated code names a symbol. False when it is obsolete as an error, which no pragma silences.</summary>
    public bool Mention(ISymbol symbol)
    {
        bool allowed = true;
        foreach (AttributeData attribute in symbol.GetAttributes())
        {
            if (attribute.AttributeClass.Is("System", nameof(ObsoleteAttribute)))
            {
                allowed &= attribute.ConstructorArguments is not [_, { Value: true }];
                QuietWarnings.UnionWith(["CS0612", "CS0618"]);
                Quiet(attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "DiagnosticId").Value);
            }
            else if (attribute.AttributeClass.Is("System.Diagnostics.CodeAnalysis", "ExperimentalAttribute"))
            {
                Quiet(attribute.ConstructorArguments.FirstOrDefault());
            }
        }

        return allowed;
    }

    private bool IsPartial(INamedTypeSymbol part) => part.DeclaringSyntaxReferences.Any(reference =>
        !reference.SyntaxTree.IsOurs() && reference.GetSyntax(cancellationToken) is TypeDeclarationSyntax declaration
        && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    private void Quiet(TypedConstant id)
    {
        if (id is { Kind: TypedConstantKind.Primitive, Value: string text }
            && SyntaxFacts.IsValidIdentifier(text))
            QuietWarnings.Add(text);
    }
}
