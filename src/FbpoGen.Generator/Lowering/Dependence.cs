using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Which parts of a method depend on a selection. A variable that ever holds such a value counts everywhere, and so does a local
/// function that reads one. The rest can be any C#, since the generated code runs it as it is written.
/// </summary>
internal sealed class Dependence
{
    private readonly HashSet<ISymbol> _symbols = new(SymbolEqualityComparer.Default);
    private readonly HashSet<IOperation> _operations = [];
    private readonly ILookup<ISymbol, IOperation> _uses;

    /// <param name="seeds">The parameters and captured variables that depend on a selection.</param>
    /// <param name="isConstant">Picks out uses of those that give a constant all the same.</param>
    public Dependence(IOperation body, IEnumerable<ISymbol> seeds, Func<IOperation, bool> isConstant)
    {
        // The selections keep their names in the generated code, so a nameof is a constant there too.
        static bool IsOnlyNamed(IOperation use) => use.Parent is INameOfOperation && use.IsSelection();
        _uses = body.Descendants()
            .Where(operation => operation.LocalSymbol() is not null && !IsOnlyNamed(operation))
            .ToLookup(operation => operation.LocalSymbol()!, SymbolEqualityComparer.Default);
        var pending = new Queue<ISymbol>(seeds);
        while (pending.Count > 0)
        {
            ISymbol symbol = pending.Dequeue();
            if (!_symbols.Add(symbol))
                continue;
            foreach (IOperation use in _uses[symbol].Where(use => !isConstant(use)))
            {
                foreach (ISymbol reached in Mark(use, body))
                    pending.Enqueue(reached);
            }
        }
    }

    public IEnumerable<ISymbol> Symbols => _symbols;

    public bool Has(IOperation? operation) => operation is not null && _operations.Contains(operation);

    public bool Has(ISymbol symbol) => _symbols.Contains(symbol);

    public IEnumerable<IOperation> Uses(ISymbol symbol) => _uses[symbol];

    // Marks all that is around a use, and gives the symbols that its value reaches.
    private IEnumerable<ISymbol> Mark(IOperation use, IOperation body)
    {
        foreach (LetClauseSyntax let in use.Syntax.Ancestors().OfType<LetClauseSyntax>())
            yield return use.SemanticModel!.GetDeclaredSymbol(let)!;
        for (IOperation operation = use; ; operation = operation.Parent!)
        {
            // All that is around a marked operation has been marked with it.
            bool isNew = _operations.Add(operation);
            if (!isNew || operation == body)
                yield break;
            IEnumerable<ISymbol?> reached = operation switch
            {
                IVariableDeclaratorOperation declarator => [declarator.Symbol],
                IAssignmentOperation assignment => [assignment.Target.Variable()],
                ILocalFunctionOperation function => [function.Symbol],
                { Parent: IForEachLoopOperation loop } when loop.Collection == operation => Accumulators(loop),
                _ => [],
            };
            foreach (ISymbol symbol in reached.OfType<ISymbol>())
                yield return symbol;
        }
    }

    // How often the body runs depends on the selection, so whatever it adds to does too.
    private static IEnumerable<ISymbol?> Accumulators(IForEachLoopOperation loop) => Mutations.Targets(loop.Body)
        .Where(target => target.Type.AsNumber() is not null)
        .Select(target => target.LocalSymbol())
        .Where(variable => variable is { Locations: [var declared, ..] } && !loop.Syntax.Span.Contains(declared.SourceSpan));
}
