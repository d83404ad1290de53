using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The allow-list for a body: a straight line that ends in one return. Statements that depend on a selection declare
/// or update locals. Any other statement is copied, so long as it cannot leave the line.
/// </summary>
internal sealed class StatementLowering(TermContext term, LeafTable leaves, SumReader sums)
{
    private readonly ExpressionLowering _expressions = new(term, leaves, sums);

    /// <summary>The term's value, or null after an error.</summary>
    public Polynomial? Lower(IBlockOperation body)
    {
        // A body that only throws has no products, and its copy throws too.
        Polynomial? result = new([]);
        bool hasReturned = false;
        foreach (IOperation statement in body.Operations)
        {
            IOperation value = (statement as IReturnOperation)?.ReturnedValue ?? statement;
            if (hasReturned && statement is not (ILocalFunctionOperation or IEmptyOperation))
            {
                term.Refuse(statement.Syntax, "It comes after the return, so remove it");
                return null;
            }

            if (value.AsWritten() is IThrowOperation { Syntax: ThrowExpressionSyntax } thrown && !term.Dependence.Has(thrown))
                leaves.Copy(thrown, after: ";");
            else if (statement is IReturnOperation)
                (result, hasReturned) = (_expressions.Lower(value), true);
            else if (!Step(statement))
                return null;
        }

        return result;
    }

    private bool Step(IOperation statement)
    {
        switch (statement)
        {
            case IVariableDeclarationGroupOperation { Declarations: [var declaration] } when declaration.Declarators.Any(IsDependent):
                return declaration.Declarators.All(
                    declarator => Declare(declarator, ((VariableDeclarationSyntax)declaration.Syntax).Type));
            case IExpressionStatementOperation { Operation: IAssignmentOperation assignment }
                when assignment.Target is ILocalReferenceOperation target && _expressions.Locals.ContainsKey(target.Local):
                return Assign(target, assignment);
            case var _ when term.Dependence.Has(statement):
                term.Refuse(statement);
                return false;
        }

        if (statement.DescendantsAndSelf()
            .FirstOrDefault(part => part is IReturnOperation or ILabeledOperation && part.Function() is null) is { } exit)
        {
            term.Refuse(exit.Ancestors().FirstOrDefault(parent => parent is IConditionalOperation or ISwitchOperation) ?? exit);
            return false;
        }

        leaves.Copy(statement);
        return true;
    }

    private bool IsDependent(IVariableDeclaratorOperation declarator) => term.Dependence.Has(declarator.Symbol);

    private bool Declare(IVariableDeclaratorOperation declarator, TypeSyntax type)
    {
        ILocalSymbol local = declarator.Symbol;
        IOperation? value = declarator.Initializer?.Value;
        if (!IsDependent(declarator))
        {
            leaves.Copy(declarator, CodeCopier.Text(type) + " ", ";");
        }
        else if (local.Type.SelectedType() is not null && !local.IsRef && term.Dependence.Has(value))
        {
            term.Selections[local] = sums.Block(value!);
            leaves.Copy(declarator, "var ", ";");
        }
        else if (local.Type.AsNumber() is not null && !local.IsRef)
        {
            _expressions.Locals[local] = value is null ? null : _expressions.Lower(value);
        }
        else
        {
            if (term.Dependence.Has(value) && !local.IsRef)
                _expressions.Lower(value!);
            else
                term.Refuse(
                    declarator.Syntax,
                    "A local that depends on a selection must be a number, or a selection that is set where it is declared");
            return false;
        }

        return true;
    }

    private bool Assign(ILocalReferenceOperation target, IAssignmentOperation assignment)
    {
        switch (assignment)
        {
            case ISimpleAssignmentOperation { IsRef: false }:
                _expressions.Locals[target.Local] = _expressions.Lower(assignment.Value);
                return true;
            case ICompoundAssignmentOperation { InConversion.IsIdentity: true, OutConversion.IsIdentity: true } compound
                when ExpressionLowering.IsArithmetic(compound.OperatorMethod):
                _expressions.Locals[target.Local] = _expressions.Binary(compound, compound.OperatorKind, target, compound.Value);
                return true;
            default:
                term.Refuse(assignment);
                return false;
        }
    }
}
