using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// A loop that only adds to locals. Its body is read once, with each local that it writes standing for an unknown carry. An iteration
/// must end with that carry plus something that has no carry in it, and then the loop's effect is the sum of those somethings.
/// </summary>
internal sealed class LoopStatement(TermContext term, ILoopOperation statement)
{
    private readonly List<Accumulator> _accumulators = [];

    private IEnumerable<IOperation> Header => statement.ChildOperations.Where(part => part != statement.Body);

    /// <param name="readBody">Reads the body, and calls its argument at each point where an iteration ends.</param>
    public void Lower(Action<Action> readBody)
    {
        Locals before = term.Locals!;
        Loop loop = Describe();
        foreach (ISymbol local in Mutations.Targets(statement.Body).Select(target => target.Variable()).OfType<ISymbol>()
            .Distinct(SymbolEqualityComparer.Default).Where(IsAccumulator))
        {
            var carry = new Leaf("", local.Name, term.Slots.UniqueKey()) { Kind = LeafKind.Carry };
            _accumulators.Add(new Accumulator(local, new Product(Coefficient.Of(carry), []), new LoopSum(term, loop)));
            term.Locals = term.Locals!.With(local, Polynomial.Of(Coefficient.Of(carry)));
        }

        term.Script.Add(loop.Before);
        term.InLoop(loop, WriteHeader(), () =>
        {
            foreach (ILocalSymbol variable in statement.Locals)
                term.Frame.Variations[variable] = loop.Self | loop.Control;
            readBody(EndIteration);
        });

        term.Locals = before;
        foreach (Accumulator accumulator in _accumulators)
        {
            Polynomial added = accumulator.Sum.Finish();
            Polynomial? start = accumulator.IsOverwritten || !before.Has(accumulator.Local) ? null : before[accumulator.Local];
            term.Locals =
                term.Locals.With(accumulator.Local, start is null ? null : term.Limited(start.Plus(added), statement.Syntax));
        }
    }

    private bool IsAccumulator(ISymbol variable) =>
        term.Dependence.Has(variable) && variable.VariableType().AsNumber() is not null
        && !statement.Syntax.Span.Contains(variable.Locations[0].SourceSpan);

    private Loop Describe()
    {
        IOperation? collection = (statement as IForEachLoopOperation)?.Collection;
        if (collection is null && Header.FirstOrDefault(term.Dependence.Has) is { } dependent)
            throw term.RefuseCondition(dependent);
        int? block = term.Dependence.Has(collection) ? term.Selections.ReadItems(collection!).Block : null;

        // The header of a for loop may step its own variables. Its body may not, or they would not vary as the header does.
        IOperation? effect = Effects.Find(term.Problem, statement.Body, statement.Body.Syntax.Span, IsAccumulator)
            ?? Header.Select(part => Effects.Find(term.Problem, part, statement.Syntax.Span))
                .FirstOrDefault(found => found is not null);
        if (block is not null && effect is not null)
            throw term.RefuseCarriedState(effect);

        // The header's own variables add nothing to what it varies with.
        foreach (ILocalSymbol variable in statement.Locals)
            term.Frame.Variations[variable] = default;
        SyntaxNode source = collection?.Syntax ?? (statement as IForLoopOperation)?.Condition?.Syntax
            ?? (statement as IWhileLoopOperation)?.Condition?.Syntax ?? statement.Syntax;
        return new Loop(term.Frame, term.Loops.Count + 1, statement.Syntax.Span, source)
        {
            Block = block,
            ChangesState = effect is not null || statement is IWhileLoopOperation,
            Control = LoopSet.Union(Header.Select(term.Variation.Of)),
        };
    }

    private Script WriteHeader()
    {
        Edits edits = term.Frame.Edits;
        if (statement.Syntax is DoStatementSyntax bottomTested)
        {
            term.Script.Add("do");
            Script body = term.Script.Block();
            term.Script.Add(CodeCopier.Statement("while (", bottomTested.Condition, ");", edits));
            return body;
        }

        if (statement is IForEachLoopOperation { Syntax: CommonForEachStatementSyntax each } items
            && term.Dependence.Has(items.Collection))
            SelectionReader.Append(edits, each.Expression, ".Each()");
        int end = statement.Syntax.ChildNodes().Last().GetFirstToken().GetPreviousToken().Span.End;
        term.Script.Add(CodeCopier.Piece("", statement.Syntax, TextSpan.FromBounds(statement.Syntax.SpanStart, end), "", edits));
        return term.Script.Block();
    }

    private void EndIteration()
    {
        if (term.Locals is not { } locals)
            return;
        foreach (Accumulator accumulator in _accumulators)
        {
            List<Product> atoms = locals[accumulator.Local]?.Atoms() ?? [];
            int carried = atoms.FindIndex(atom => atom.Key == accumulator.Carry.Key);
            if (carried >= 0)
                atoms.RemoveAt(carried);
            if (atoms.SelectMany(atom => atom.Leaves).FirstOrDefault(leaf => leaf.Kind == LeafKind.Carry) is { } running)
                throw term.RefuseRunningTotal(FirstRead(running.Text));
            if (carried >= 0)
                accumulator.Sum.Add(atoms);
            else
                accumulator.IsOverwritten = true;
        }

        term.Locals = null;
    }

    // A read that is not just the start of "total = total + ..." is the likely fault.
    private SyntaxNode FirstRead(string local)
    {
        bool IsUpdate(IOperation use) => use.Parent switch
        {
            ICompoundAssignmentOperation compound =>
                compound.Target == use && compound.OperatorKind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract,
            IIncrementOrDecrementOperation => true,
            ISimpleAssignmentOperation assignment => assignment.Target == use,
            IBinaryOperation { Parent: ISimpleAssignmentOperation assignment } => assignment.Target.Variable()?.Name == local,
            _ => false,
        };

        IOperation[] uses = [.. statement.Body.DescendantsAndSelf().Where(part => part.Variable()?.Name == local)];
        return (uses.FirstOrDefault(use => !IsUpdate(use)) ?? uses.LastOrDefault() ?? statement).Syntax;
    }

    private sealed record Accumulator(ISymbol Local, Product Carry, LoopSum Sum)
    {
        /// <summary>
        /// Whether an iteration drops what the local held. It is then only scratch, and cannot be read after the loop.
        /// </summary>
        public bool IsOverwritten { get; set; }
    }
}
