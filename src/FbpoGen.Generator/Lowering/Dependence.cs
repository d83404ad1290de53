using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Which parts of a term depend on a selection. A local that ever holds such a value counts everywhere.
/// The rest can be any C#, since the generated code runs it as it is written.
/// </summary>
internal sealed class Dependence
{
    private readonly HashSet<ISymbol> _variables = new(SymbolEqualityComparer.Default);
    private readonly HashSet<IOperation> _operations = [];
    private readonly ILookup<ISymbol, IOperation> _uses;

    public Dependence(IOperation body, IEnumerable<ISymbol> selections)
    {
        // The selections keep their names in the generated code, so a nameof is a constant there too.
        _uses = body.Descendants()
            .Where(
                operation =>
                    operation.Variable() is not null && operation is not IParameterReferenceOperation { Parent: INameOfOperation })
            .ToLookup(operation => operation.Variable()!, SymbolEqualityComparer.Default);
        var pending = new Queue<ISymbol>(selections);
        while (pending.Count > 0)
        {
            ISymbol variable = pending.Dequeue();
            if (!_variables.Add(variable))
                continue;
            foreach (IOperation use in _uses[variable])
            {
                for (IOperation? operation = use; operation is not null && _operations.Add(operation); operation = operation.Parent)
                {
                    if (operation is IVariableDeclaratorOperation declarator)
                        pending.Enqueue(declarator.Symbol);
                    else if (operation is IAssignmentOperation { Target: ILocalReferenceOperation target })
                        pending.Enqueue(target.Local);
                }
            }
        }
    }

    public bool Has(IOperation? operation) => operation is not null && _operations.Contains(operation);

    public bool Has(ISymbol variable) => _variables.Contains(variable);

    public IEnumerable<IOperation> Uses(ISymbol variable) => _uses[variable];
}
