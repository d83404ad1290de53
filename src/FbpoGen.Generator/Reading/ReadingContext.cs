using System.Diagnostics.CodeAnalysis;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>What the readers of one problem share.</summary>
internal sealed class ReadingContext(INamedTypeSymbol type, SemanticModel model, CancellationToken cancellationToken)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = new() { [model.SyntaxTree] = model };

    public INamedTypeSymbol Type => type;

    public Compilation Compilation => model.Compilation;

    public CancellationToken CancellationToken => cancellationToken;

    public Findings Findings { get; } = new();

    /// <summary>The warnings that generated code would raise just by naming the user's members.</summary>
    public SortedSet<string> QuietWarnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The members that the user wrote, in the order of the source.</summary>
    public IEnumerable<ISymbol> Members => type.GetMembers().Where(member => !member.IsOurs());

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

    private void Quiet(TypedConstant id)
    {
        if (id is { Kind: TypedConstantKind.Primitive, Value: string text }
            && Microsoft.CodeAnalysis.CSharp.SyntaxFacts.IsValidIdentifier(text))
            QuietWarnings.Add(text);
    }
}
