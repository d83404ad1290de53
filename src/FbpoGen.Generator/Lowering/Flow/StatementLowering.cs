using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The allow-list for the body of one method or lambda. A statement that neither depends on a selection nor jumps out of itself is
/// copied whole. The rest keep their branches and loops in the copy, with the parts that depend on a selection lowered.
/// </summary>
/// <param name="exit">Handles a <c>return</c>, given its value and whether it is the body's last statement.</param>
internal sealed class StatementLowering(TermContext term, IBlockOperation body, Action<IOperation, bool> exit)
{
    private readonly int _depth = term.Loops.Count;

    // What "break" and "continue" do at this point.
    private (Action<IOperation>? Break, Action? Continue) _jumps;

    /// <summary>Is offered each <c>if</c> first, and says whether it has read it.</summary>
    public Func<IConditionalOperation, bool>? TryGuard { get; init; }

    public void Lower() => body.Operations.ToList().ForEach(Step);

    private static CheckedStatementSyntax? OverflowContext(IBlockOperation block) =>
        block.Syntax as CheckedStatementSyntax ?? block.Syntax.Parent as CheckedStatementSyntax;

    // The body of a branch or a loop, whose braces have been written.
    private void Steps(IOperation statement)
    {
        if (statement is IBlockOperation block && OverflowContext(block) is null)
            block.Operations.ToList().ForEach(Step);
        else
            Step(statement);
    }

    private void Step(IOperation statement)
    {
        term.CheckProgress();
        if (statement.OwnDescendants().OfType<ILabeledOperation>().FirstOrDefault() is { } label)
            throw term.Refuse(label.Syntax, "A term may branch with if and switch, but not with goto");
        if (statement is ILocalFunctionOperation function)
            Declare(function);
        else if (term.Locals is null || statement is IEmptyOperation or IReturnOperation { ReturnedValue: null })
            return;
        else if (statement is IVariableDeclarationGroupOperation { Declarations: [var declaration] })
            new Variables(term).Declare(statement, declaration);
        else if (term.Dependence.Has(statement) || statement.JumpsOut())
            LowerStructure(statement);
        else
            Copy(statement);
    }

    private void Copy(IOperation statement)
    {
        bool lacksKeyword = statement is IBlockOperation { Syntax: BlockSyntax { Parent: CheckedStatementSyntax } };
        term.Leaves.Copy(statement, before: lacksKeyword ? statement.Syntax.Parent!.GetFirstToken().Text + " " : "");
        if (statement is IThrowOperation)
            term.Locals = null;
    }

    // Each call that passes it a selection adds a copy of its own beside it.
    private void Declare(ILocalFunctionOperation function)
    {
        if (!term.Dependence.Has(function))
            term.Script.Add(CodeCopier.Statement("", function.Syntax, "", term.Frame.Edits));
        term.Script.Add(term.Frame.CopiesOf(function.Symbol));
    }

    private void LowerStructure(IOperation statement)
    {
        switch (statement)
        {
            case IExpressionStatementOperation { Operation: var change }:
                new Variables(term).Change(change);
                break;
            case IBlockOperation block:
                LowerBlock(block);
                break;
            case IConditionalOperation fork:
                if (TryGuard?.Invoke(fork) != true)
                    term.Branches.If(fork, Steps);
                break;
            case ISwitchOperation choice:
                term.Branches.Switch(
                    choice, (inner, paths) => WithJumps((jump => Break(jump, paths), _jumps.Continue), () => Step(inner)));
                break;
            case ILoopOperation loop:
                new LoopStatement(term, loop).Lower(endIteration => LowerIteration(loop, endIteration));
                break;
            case IBranchOperation { BranchKind: BranchKind.Break }:
                _jumps.Break!(statement);
                break;
            case IBranchOperation { BranchKind: BranchKind.Continue }:
                _jumps.Continue!();
                break;
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: { } value }:
                Return(statement, value);
                break;
            default:
                throw term.Refuse(statement);
        }
    }

    private void LowerBlock(IBlockOperation block)
    {
        if (OverflowContext(block) is { } overflow)
            term.Script.Add(overflow.Keyword.Text);
        term.Within(term.Script.Block(), () => block.Operations.ToList().ForEach(Step));
    }

    private void Break(IOperation jump, Paths paths)
    {
        paths.Leave(Branches.Label("", jump.Syntax.FirstAncestorOrSelf<SwitchSectionSyntax>()!.Labels[0]).TrimEnd(':'));
        term.Script.Add("break;");
    }

    private void LowerIteration(ILoopOperation loop, Action endIteration)
    {
        void Jump(string statement)
        {
            endIteration();
            term.Script.Add(statement);
        }

        void Break(IOperation jump)
        {
            if (term.Loops[term.Loops.Count - 1].Block is not null)
                throw term.RefuseLeavingLoop(jump);
            Jump("break;");
        }

        WithJumps((Break, () => Jump("continue;")), () => Steps(loop.Body));
        endIteration();
    }

    private void WithJumps((Action<IOperation>?, Action?) jumps, Action read)
    {
        (Action<IOperation>?, Action?) outer = _jumps;
        _jumps = jumps;
        read();
        _jumps = outer;
    }

    private void Return(IOperation statement, IOperation value)
    {
        if (term.Loops.Skip(_depth).Any(loop => loop.Block is not null))
            throw term.RefuseLeavingLoop(statement);
        bool isLast = statement == body.LastStatement();
        if (!term.CopiesThrow(value))
            term.OutsideLoops(_depth, () => exit(value, isLast));
        term.Locals = null;
    }
}
