using FbpoGen.Generator.Algebra;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The ways by which code can reach one point: the end of a branching statement or expression, or the end of a method. A value there
/// is what all the paths agree on, plus each path's own products times its gate, which the copy sets as it takes that path.
/// </summary>
internal sealed class Paths(TermContext term)
{
    private readonly List<Path> _paths = [];

    /// <summary>Ends the current path here, if it can be reached.</summary>
    /// <param name="label">What the hover calls it.</param>
    /// <param name="value">What an expression or a method gives on it.</param>
    public void Leave(string label, Polynomial? value = null)
    {
        if (term.Locals is { } locals)
            _paths.Add(new Path(label, locals, value, term.Script.Reserve().Add));
        term.Locals = null;
    }

    /// <summary>Adds the path of a branch that the user left out. Its code is written only if it needs a gate.</summary>
    public void AddUnwritten(string label, Locals locals, Action<string> write) => _paths.Add(new Path(label, locals, null, write));

    /// <summary>Goes on after a statement. Nothing can follow if no path got here.</summary>
    public void JoinLocals(SyntaxNode statement)
    {
        Locals? joined = _paths.Count == 0 ? null : new Locals();
        foreach (ISymbol local in _paths.SelectMany(path => path.Locals.Variables).Distinct(SymbolEqualityComparer.Default))
        {
            // A local is missing only on a path that never reads it, as the compiler has checked.
            Path[] setting = [.. _paths.Where(path => path.Locals.Has(local))];
            bool isLost = setting.Any(path => path.Locals[local] is null);
            joined = joined!.With(local, isLost ? null : Join(setting, path => path.Locals[local]!, statement));
        }

        term.Locals = joined;
    }

    /// <summary>The value of the expression or method. Where every path throws, so does the copy, and any value will do.</summary>
    public Polynomial JoinValues(SyntaxNode whole) => _paths.Count == 0 ? new([]) : Join([.. _paths], path => path.Value!, whole);

    private Polynomial Join(Path[] paths, Func<Path, Polynomial> valueOf, SyntaxNode whole)
    {
        if (paths.All(path => valueOf(path) == valueOf(paths[0])))
            return valueOf(paths[0]);

        List<(string Key, Product Product)>[] own =
            [.. paths.Select(path => valueOf(path).Atoms().ConvertAll(atom => (atom.Key, atom)))];
        List<Product> sum = [];
        foreach ((string key, Product atom) in own[0].ToArray())
        {
            int[] places = [.. own.Select(atoms => atoms.FindIndex(other => other.Key == key))];
            if (places.Contains(-1))
                continue;
            sum.Add(atom);
            for (int p = 0; p < own.Length; p++)
                own[p].RemoveAt(places[p]);
        }

        for (int p = 0; p < own.Length; p++)
        {
            foreach ((_, Product atom) in own[p].Where(entry => !entry.Product.IsZero))
                sum.Add(atom with { Coefficient = Coefficient.Of(GateOf(paths[p])).Times(atom.Coefficient) });
        }

        return term.Limited(Polynomial.Sum(sum), whole);
    }

    private Leaf GateOf(Path path)
    {
        if (path.Gate is null)
        {
            path.Gate = term.Leaves.Gate(path.Label);
            path.Write($"{path.Gate.Code} = 1;");
        }

        return path.Gate;
    }

    private sealed record Path(string Label, Locals Locals, Polynomial? Value, Action<string> Write)
    {
        public Leaf? Gate { get; set; }
    }
}
