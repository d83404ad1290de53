using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>The allow-list for declaring and changing variables.</summary>
internal sealed class Variables(TermContext term)
{
    public void Declare(IOperation statement, IVariableDeclarationOperation declaration)
    {
        bool isMixed = declaration.Declarators.Any(declarator => term.Dependence.Has(declarator.Symbol));
        if (!isMixed && term.Dependence.Has(statement))
            throw term.Refuse(statement);
        if (!isMixed)
            term.Leaves.Copy(statement);

        foreach (IVariableDeclaratorOperation declarator in declaration.Declarators)
        {
            if (term.Dependence.Has(declarator.Symbol))
            {
                DeclareDependent(declarator);
                continue;
            }

            if (isMixed)
                term.Leaves.Copy(
                    declarator, CodeCopier.Text(((VariableDeclarationSyntax)declaration.Syntax).Type, term.Frame.Edits) + " ", ";");
            if (declarator is { Symbol.IsRef: false, Initializer.Value: { } value })
                term.Variation.NoteLocal(declarator.Symbol, value);
        }
    }

    /// <summary>Gives a local or the variable of a <c>let</c> clause its first value, which depends on a selection.</summary>
    public void Bind(ISymbol variable, IOperation value)
    {
        if (value.Type.AsNumber() is not null || (!SelectionReader.CanHold(value.Type) && !term.Sequences.IsSequence(value)))
        {
            // For any other type, this reports why it cannot be held.
            Polynomial number = term.Expressions.Lower(value);
            term.Locals = term.Locals!.With(variable, number);
        }
        else if (term.Sequences.IsSequence(value))
        {
            Polynomial sum = term.Sequences.Sum(value);
            term.Locals = term.Locals!.With(variable, sum);
        }
        else
        {
            term.Frame.Handles[variable] = term.Selections.Read(value) with { IsWhole = false };
            term.Leaves.Copy(value, $"var {Model.Names.Escape(variable.Name)} = ", ";");
            term.Variation.NoteLocal(variable, value);
        }
    }

    public void Change(IOperation change)
    {
        IOperation? target = (change as IAssignmentOperation)?.Target ?? (change as IIncrementOrDecrementOperation)?.Target;
        if (target?.Variable() is not { } variable || !term.Dependence.Has(variable))
            throw term.Refuse(change);
        if (term.Frame.HandleOf(variable) is { } handle && change is ISimpleAssignmentOperation { IsRef: false } assignment)
        {
            Reassign(variable, handle, assignment);
            return;
        }

        Polynomial value = change switch
        {
            _ when target.Type.AsNumber() is null => throw term.Refuse(change),
            ISimpleAssignmentOperation { IsRef: false } simple => term.Expressions.Lower(simple.Value),
            ICompoundAssignmentOperation { InConversion.IsIdentity: true, OutConversion.IsIdentity: true } compound
                when ExpressionLowering.IsArithmetic(compound.OperatorMethod) =>
                term.Expressions.Binary(compound, compound.OperatorKind, target, compound.Value),
            IIncrementOrDecrementOperation => term.Expressions.Lower(target)
                .Plus(Polynomial.Of(change.Kind == OperationKind.Increment ? Coefficient.One : Coefficient.MinusOne)),
            _ => throw term.Refuse(change),
        };
        term.Locals = term.Locals!.With(variable, value);
    }

    private void DeclareDependent(IVariableDeclaratorOperation declarator)
    {
        IOperation? value = declarator.Initializer?.Value;
        bool isNumber = declarator.Symbol.Type.AsNumber() is not null;
        if (declarator.Symbol.IsRef || !(isNumber || term.Dependence.Has(value)))
        {
            throw term.Refuse(
                declarator.Syntax,
                "A local that depends on a selection must be a number, or a selection that is set where it is declared");
        }

        if (value is not null)
            Bind(declarator.Symbol, value);
    }

    // A filter that one iteration leaves for the next could capture the loop's variable, and see it change.
    private void Reassign(ISymbol variable, Handle handle, ISimpleAssignmentOperation assignment)
    {
        bool outlivesIteration = term.Loops.LastOrDefault(loop => loop.Frame == term.Frame) is { } innermost
            && !innermost.Scope.Contains(variable.Locations[0].SourceSpan);
        if (outlivesIteration)
            throw term.RefuseCarriedState(assignment.Target);
        if (!term.Dependence.Has(assignment.Value) || term.Selections.Read(assignment.Value).Block != handle.Block)
            throw term.Refuse(assignment.Syntax, "A variable that holds a selection must keep to one block");
        term.Leaves.Copy(assignment, after: ";");
    }
}
