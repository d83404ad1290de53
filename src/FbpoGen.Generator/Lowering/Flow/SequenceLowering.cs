using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Sums whose summands depend on a selection: a lambda with a sum in it, or a query. Each becomes a loop. Its body stays a lambda in
/// the copy, since only a lambda's parameter may hide another variable.
/// </summary>
internal sealed class SequenceLowering(TermContext term)
{
    /// <summary>Whether an operation gives numbers that can only be added up, and is no filtered or mapped selection.</summary>
    public bool IsSequence(IOperation operation) => operation.AsWritten() switch
    {
        ITranslatedQueryOperation { Syntax: QueryExpressionSyntax query } translated =>
            query.Body.Clauses.OfType<FromClauseSyntax>().Any()
            || translated.Descendants().OfType<IAnonymousFunctionOperation>()
                .Any(lambda => lambda.IsImplicit && term.Dependence.Has(lambda)),
        IInvocationOperation call when call.QueryStep() is { } step =>
            step.Name == "SelectMany" || (step.Name == "Select" && term.Dependence.Has(step.Function)),
        var local => local.Variable() is { } variable && term.Locals!.Has(variable) && local.Type.AsNumber() is null,
    };

    public Polynomial Sum(IOperation sequence)
    {
        sequence = sequence.AsWritten();
        if (sequence.Variable() is not null)
            return term.Expressions.Read(sequence);
        if (sequence is ITranslatedQueryOperation query)
            return Query(query, counts: false);
        return (sequence as IInvocationOperation)?.QueryStep() switch
        {
            ("Select", var source, { } selector) => Sum(source, selector, isSigned: false),
            ("SelectMany", var source, { } selector) => Over(source, selector, isSigned: false, Sum),
            _ => throw term.Refuse(sequence),
        };
    }

    public Polynomial Sum(IOperation source, IOperation selector, bool isSigned) =>
        Over(source, selector, isSigned, term.Expressions.Lower);

    /// <param name="counts">Whether each element counts 1, whatever is selected.</param>
    public Polynomial Query(ITranslatedQueryOperation query, bool counts)
    {
        var syntax = (QueryExpressionSyntax)query.Syntax;
        bool isLinq = query.Descendants().OfType<IInvocationOperation>()
            .Where(call => call.Syntax is QueryClauseSyntax or SelectOrGroupClauseSyntax)
            .All(call => call.IsLinq() || call.IsOwn());
        if (!isLinq || syntax.Body is not { SelectOrGroup: SelectClauseSyntax select, Continuation: null })
            throw term.Refuse(syntax, Advice.Queries);
        return Clauses([syntax.FromClause, .. syntax.Body.Clauses]);

        IOperation Bound(ExpressionSyntax expression) =>
            query.Descendants().Where(part => part.Syntax == expression.Bare() && !part.IsImplicit).First();

        Polynomial Clauses(QueryClauseSyntax[] clauses)
        {
            foreach ((QueryClauseSyntax clause, int next) in clauses.Select((clause, index) => (clause, index + 1)))
            {
                ISymbol? variable = query.SemanticModel!.GetDeclaredSymbol(clause, term.Problem.CancellationToken);
                if (clause is FromClauseSyntax { Type: null } from)
                {
                    var scope = TextSpan.FromBounds(from.SpanStart, syntax.Span.End);
                    IOperation[] later =
                        [.. query.Descendants().OfType<IAnonymousFunctionOperation>().Where(lambda => lambda.IsImplicit)];
                    void ReadRest(LoopSum sum) => sum.Add(Clauses([.. clauses.Skip(next)]).Atoms());
                    return Over(Bound(from.Expression), variable!, scope, later, isSigned: false, ReadRest);
                }

                if (clause is WhereClauseSyntax filter)
                    Where(Bound(filter.Condition));
                else if (clause is LetClauseSyntax let)
                    Let(variable!, Bound(let.Expression));
                else
                    throw term.Refuse(clause, Advice.Queries);
            }

            IOperation selected = Bound(select.Expression);
            if (!counts)
                return term.Expressions.Lower(selected);
            if (term.Dependence.Has(selected))
                throw term.Refuse(selected.Syntax, "A query that is counted may not select what depends on a selection");
            return Polynomial.Of(Coefficient.One);
        }
    }

    private void Where(IOperation condition)
    {
        if (term.Dependence.Has(condition))
            throw term.RefuseCondition(condition);
        term.Variation.NoteCondition(condition);
        term.Script.Add(CodeCopier.Statement("if (!(", condition.Syntax, ")) return;", term.Frame.Edits));
    }

    private void Let(ISymbol variable, IOperation value)
    {
        if (term.Dependence.Has(value))
        {
            new Variables(term).Bind(variable, value);
            return;
        }

        term.Leaves.Copy(value, $"var {Names.Escape(variable.Name)} = ", ";");
        term.Variation.NoteLocal(variable, value);
    }

    private Polynomial Over(IOperation source, IOperation selector, bool isSigned, Func<IOperation, Polynomial> valueOf)
    {
        if (selector.AsWritten() is not IAnonymousFunctionOperation { Symbol: { Parameters: [var item], IsAsync: false } } lambda)
            throw term.Refuse(selector.Syntax, "A selector that reads a selection must be a lambda, written in place");
        return Over(source, item, lambda.Syntax.Span, [lambda], isSigned, ReadBody);

        void ReadBody(LoopSum sum) => new StatementLowering(term, lambda.Body, (value, isLast) =>
        {
            // Where the return is within a loop of the lambda's own, that loop has been set aside, so this one is innermost.
            sum.Add(valueOf(value).Atoms());
            if (!isLast)
                term.Script.Add("return;");
        }).Lower();
    }

    private Polynomial Over(
        IOperation source, ISymbol item, TextSpan scope, IOperation[] body, bool isSigned, Action<LoopSum> readBody)
    {
        int? block = term.Dependence.Has(source) ? term.Selections.ReadItems(source).Block : null;
        IOperation? effect = body.Select(code => Effects.Find(term.Problem, code, scope)).FirstOrDefault(found => found is not null);
        if (effect is not null && block is not null)
            throw term.RefuseCarriedState(effect);
        var loop = new Loop(term.Frame, term.Loops.Count + 1, scope, source.AsWritten().Syntax)
        {
            Block = block,
            IsSigned = isSigned,
            ChangesState = effect is not null,
            Control = term.Variation.Of(source),
        };

        term.Script.Add(loop.Before);
        Script script = term.Script;
        if (CodeCopier.OverflowContext(source.Syntax) is { } keyword)
        {
            script.Add(keyword);
            script = script.Block();
        }

        if (block is not null)
            SelectionReader.Append(term.Frame.Edits, loop.Source, ".Each()");
        string lambda = $", {Names.Escape(item.Name)} =>";
        script.Add(CodeCopier.Statement($"{Names.Support}.ProblemBuilder.ForEach(", loop.Source, lambda, term.Frame.Edits));

        (Locals before, LoopSum sum) = (term.Locals!, new(term, loop));
        term.InLoop(loop, script.Block("});"), () =>
        {
            if (!term.Frame.IsWritten(item))
                term.Frame.Variations[item] = loop.Self | loop.Control;
            readBody(sum);
        });
        term.Locals = before;
        return sum.Finish();
    }
}
