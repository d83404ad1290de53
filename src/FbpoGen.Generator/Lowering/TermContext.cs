using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Lowering;

/// <summary>What the steps of lowering one term share.</summary>
internal sealed class TermContext
{
    private readonly List<DeclaredBlock> _blocks;

    public TermContext(ReadingContext problem, List<DeclaredBlock> blocks, DeclaredTerm term, IOperation body)
    {
        (Problem, _blocks, Method) = (problem, blocks, term.Method);
        foreach (IParameterSymbol parameter in Method.Parameters)
        {
            if (term.Model.Arguments[parameter.Ordinal] is { } block)
                Selections[parameter] = block;
        }

        Dependence = new Dependence(body, Selections.Keys);
    }

    public ReadingContext Problem { get; }

    public IMethodSymbol Method { get; }

    public string Name => Method.Name;

    public Findings Findings => Problem.Findings;

    public Dependence Dependence { get; }

    /// <summary>
    /// The block of each parameter and local that holds a selection. Null for a local whose initializer was refused.
    /// </summary>
    public Dictionary<ISymbol, int?> Selections { get; } = new(SymbolEqualityComparer.Default);

    public DeclaredBlock Block(int index) => _blocks[index];
}
