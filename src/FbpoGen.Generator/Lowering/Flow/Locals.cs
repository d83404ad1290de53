using System.Collections.Immutable;
using FbpoGen.Generator.Algebra;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The value, at one point, of each variable that holds a number which depends on a selection. The copy has no such variables.
/// A local that holds a query or a <c>Select</c> of such numbers stands for their sum.
/// </summary>
internal sealed class Locals
{
    // In the order of their first values, so that the output is the same in every run.
    private readonly ImmutableList<(ISymbol Variable, Polynomial? Value)> _entries;

    public Locals() => _entries = ImmutableList<(ISymbol, Polynomial?)>.Empty;

    private Locals(ImmutableList<(ISymbol, Polynomial?)> entries) => _entries = entries;

    public IEnumerable<ISymbol> Variables => _entries.Select(entry => entry.Variable);

    /// <summary>Null for a value that is lost, because it depends on how far a loop has got.</summary>
    public Polynomial? this[ISymbol variable] => _entries[IndexOf(variable)].Value;

    public bool Has(ISymbol variable) => IndexOf(variable) >= 0;

    public Locals With(ISymbol variable, Polynomial? value) =>
        new(IndexOf(variable) is >= 0 and int index ? _entries.SetItem(index, (variable, value)) : _entries.Add((variable, value)));

    public Locals Losing(Func<Polynomial, bool> isLost) =>
        new(_entries.ConvertAll(entry => (entry.Variable, entry.Value is { } value && !isLost(value) ? value : null)));

    private int IndexOf(ISymbol variable) =>
        _entries.FindIndex(entry => SymbolEqualityComparer.Default.Equals(entry.Variable, variable));
}
