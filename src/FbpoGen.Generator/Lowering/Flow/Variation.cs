using FbpoGen.Generator.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Finds the enclosing loops whose iterations may give an expression different values. What does not vary with a loop is taken out
/// of it as a factor, so naming too many loops is only slower, and naming too few is wrong.
/// </summary>
internal sealed class Variation(TermContext term)
{
    /// <summary>Loops that everything counts as varying with, beside those that change state.</summary>
    public LoopSet Forced { get; set; }

    public LoopSet Of(IOperation code)
    {
        if (term.Loops.Count == 0)
            return default;
        LoopSet loops = Forced | LoopSet.Union(term.Loops.Where(loop => loop.ChangesState).Select(loop => loop.Self));
        foreach (IOperation part in code.DescendantsAndSelf())
        {
            bool readsReceiver = part is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
                || (part.Variable() is not null && part.LocalSymbol() is null);
            if (readsReceiver)
                loops |= term.Frame.Receiver.Loops;
            else if (part.LocalSymbol() is { Locations: [var declared, ..] } symbol && !code.Syntax.Span.Contains(declared.SourceSpan))
                loops |= Of(symbol, declared);
        }

        return loops & LoopSet.Through(term.Loops.Count);
    }

    /// <summary>Notes that a condition decides what the rest of each enclosing iteration does.</summary>
    public void NoteCondition(IOperation condition)
    {
        LoopSet loops = Of(condition);
        foreach (Loop loop in term.Loops)
            loop.Control |= loops;
    }

    /// <summary>Notes that a variable varies just as its first value does, if nothing can change it.</summary>
    public void NoteLocal(ISymbol variable, IOperation value)
    {
        bool isImmutable = term.Frame.Handles.ContainsKey(variable)
            || value.Type is { SpecialType: not SpecialType.None, IsValueType: true }
            || value.Type?.SpecialType == SpecialType.System_String;
        if (isImmutable && !term.Frame.IsWritten(variable))
            term.Frame.Variations[variable] = Of(value);
    }

    private LoopSet Of(ISymbol symbol, Location declared)
    {
        Frame owner = term.Frame.Owner(declared);
        return owner.Variations.TryGetValue(symbol, out LoopSet known)
            ? known
            : owner.Loops | LoopSet.Union(
                term.Loops.Where(loop => loop.Frame == owner && loop.Scope.Contains(declared.SourceSpan)).Select(loop => loop.Self));
    }
}
