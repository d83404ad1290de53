using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Branches on conditions that do not depend on a selection. The copy branches alike, so it runs only what the term would.
/// </summary>
internal sealed class Branches(TermContext term)
{
    private const int LongestLabel = 40;

    public static string Label(string keyword, SyntaxNode node) => $"{keyword} {Findings.Excerpt(node, LongestLabel)}".Trim();

    public void If(IConditionalOperation statement, Action<IOperation> step)
    {
        var paths = new Paths(term);
        Fork(statement, paths, (branch, label) =>
        {
            step(branch);
            paths.Leave(label);
        });
        paths.JoinLocals(statement.Syntax);
    }

    /// <summary>The value of a conditional expression or a switch expression.</summary>
    public Polynomial Choose(IOperation expression)
    {
        var paths = new Paths(term);
        Arms(expression, paths, (arm, label) => paths.Leave(label, term.Expressions.Lower(arm)));
        return paths.JoinValues(expression.Syntax);
    }

    /// <summary>Reads each arm of such an expression that does not throw, in its own branch of the copy.</summary>
    public void EachArm(IOperation expression, Action<IOperation> read) => Arms(expression, new Paths(term), (arm, _) => read(arm));

    /// <summary>Reads what is to run only when a condition has a given result.</summary>
    public void When(IOperation condition, bool result, Action read)
    {
        term.Script.Add(CodeCopier.Statement(result ? "if (" : "if (!(", condition.Syntax, result ? ")" : "))", term.Frame.Edits));
        Note(condition);
        term.Within(term.Script.Block(), read);
    }

    /// <param name="step">Reads a section's statement, given the paths that a <c>break</c> joins.</param>
    public void Switch(ISwitchOperation statement, Action<IOperation, Paths> step)
    {
        (Locals before, Paths paths) = (term.Locals!, new(term));
        ICaseClauseOperation[] clauses = [.. statement.Cases.SelectMany(section => section.Clauses)];
        Script sections = Open("switch", statement.Value, clauses, statement);
        foreach (ISwitchCaseOperation section in statement.Cases)
        {
            foreach (SwitchLabelSyntax label in ((SwitchSectionSyntax)section.Syntax).Labels)
                sections.Add(CodeCopier.Statement("", label, "", term.Frame.Edits));
            term.Locals = before;
            term.Within(sections.Add(new Script(), depth: 1), () => section.Body.ToList().ForEach(inner => step(inner, paths)));
        }

        if (!clauses.Any(clause => clause.CaseKind == CaseKind.Default))
            paths.AddUnwritten(Label("no case for", statement.Value.Syntax), before, gate => sections.Add($"default: {gate} break;"));
        paths.JoinLocals(statement.Syntax);
    }

    private void Arms(IOperation expression, Paths paths, Action<IOperation, string> read)
    {
        void Arm(IOperation arm, string label)
        {
            if (!term.CopiesThrow(arm))
                read(arm, label);
        }

        Locals before = term.Locals!;
        if (expression is IConditionalOperation fork)
            Fork(fork, paths, Arm);
        else
            Switch((ISwitchExpressionOperation)expression, Arm);
        term.Locals = before;
    }

    private void Switch(ISwitchExpressionOperation expression, Action<IOperation, string> read)
    {
        Locals before = term.Locals!;
        IOperation[] tests = [.. expression.Arms.SelectMany(arm => new[] { arm.Pattern, arm.Guard }).OfType<IOperation>()];
        Script sections = Open("switch", expression.Value, tests, expression);
        foreach (ISwitchExpressionArmOperation arm in expression.Arms)
        {
            // A lone discard is no case label.
            var syntax = (SwitchExpressionArmSyntax)arm.Syntax;
            string pattern = syntax.Pattern is DiscardPatternSyntax ? "var _" : CodeCopier.Text(syntax.Pattern, term.Frame.Edits);
            sections.Add(syntax.WhenClause is { } guard
                ? CodeCopier.Statement($"case {pattern} when (", guard.Condition, "):", term.Frame.Edits)
                : new($"case {pattern}:"));
            term.Locals = before;
            term.Within(sections.Add(new Script(), depth: 1), () =>
            {
                read(arm.Value, Label("case", syntax.Pattern));
                term.Script.Add("break;");
            });
        }

        sections.Add("default: throw new global::System.Runtime.CompilerServices.SwitchExpressionException();");
    }

    private void Fork(IConditionalOperation fork, Paths paths, Action<IOperation, string> read)
    {
        Locals before = term.Locals!;
        SyntaxNode condition = fork.Condition.Syntax;
        term.Within(Open("if", fork.Condition, [], fork), () => read(fork.WhenTrue, Label("if", condition)));

        term.Locals = before;
        Script rest = term.Script.Reserve();
        Script Else()
        {
            rest.Add("else");
            return rest.Block();
        }

        if (fork.WhenFalse is { } otherwise)
            term.Within(Else(), () => read(otherwise, Label("unless", condition)));
        else
            paths.AddUnwritten(Label("unless", condition), before, gate => Else().Add(gate));
    }

    private Script Open(string keyword, IOperation subject, IOperation[] tests, IOperation whole)
    {
        if (term.Dependence.Has(subject))
            throw term.Refuse(whole);
        if (tests.FirstOrDefault(term.Dependence.Has) is { } dependent)
            throw term.RefuseCondition((dependent as IPatternCaseClauseOperation)?.Guard ?? dependent);

        // The tuple in "switch (a, b)" takes its parentheses along.
        term.Script.Add(CodeCopier.Statement($"{keyword} (", subject.Syntax, ")", term.Frame.Edits));
        foreach (IOperation test in tests.Prepend(subject))
            Note(test);
        return term.Script.Block();
    }

    private void Note(IOperation test)
    {
        term.Variation.NoteCondition(test);
        if (Mutations.Targets(test).Any() || Effects.MayAct(test))
            term.Keys.NoteRun(test);
    }
}
