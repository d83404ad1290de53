using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Lowering;

/// <summary>Names and declares the variables of a term's copy. No generated name hides one of the user's.</summary>
internal sealed class Slots
{
    private readonly TermContext _term;
    private readonly HashSet<string> _reserved;
    private readonly HashSet<string> _issued = [];
    private readonly Script _top;
    private int _uniques;

    /// <param name="reserved">The user's identifiers. Those of each helper are added as it is reached.</param>
    /// <param name="top">The place for the variables that live as long as the term's copy runs.</param>
    public Slots(TermContext term, HashSet<string> reserved, Script top)
    {
        (_term, _reserved, _top) = (term, reserved, top);
        Builder = Plain("problem");
    }

    /// <summary>The name of the parameter that collects the products.</summary>
    public string Builder { get; }

    /// <summary>Whether a helper turned out to use a name that had been given out. The term must then be read again.</summary>
    public bool HasClash => _issued.Overlaps(_reserved);

    public static IEnumerable<string> Identifiers(SyntaxNode code) =>
        code.DescendantTokens().Where(token => token.IsKind(SyntaxKind.IdentifierToken)).Select(token => token.ValueText);

    public void Reserve(SyntaxNode helper) => _reserved.UnionWith(Identifiers(helper));

    /// <summary>A name with no number, which is the same each time.</summary>
    public string Plain(string name)
    {
        name = Names.Unused(name, _reserved);
        _issued.Add(name);
        return name;
    }

    public string Numbered(string stem)
    {
        string name = Enumerable.Range(1, int.MaxValue - 1).Select(number => stem + number)
            .First(candidate => !_reserved.Contains(candidate) && !_issued.Contains(candidate));
        _issued.Add(name);
        return name;
    }

    /// <summary>A key that equals no other.</summary>
    public string UniqueKey() => $"{_term.Name} #{++_uniques} {Leaf.Repetition}";

    /// <summary>
    /// Declares a variable at the top of the innermost loop that it varies with, so that each iteration starts it afresh.
    /// </summary>
    public Slot Declare(string type, string name, string initial, LoopSet loops)
    {
        var slot = new Slot(type, name, loops.Innermost);
        (slot.Depth == 0 ? _top : _term.Loops[slot.Depth - 1].Declarations).Add($"{type} {name} = {initial};");
        Mention(slot);
        return slot;
    }

    /// <summary>Notes that the code at this point names a variable, so each helper that it is outside of must pass it on.</summary>
    public void Mention(Slot slot)
    {
        for (Frame frame = _term.Frame; frame.Caller is { } caller && slot.Depth <= frame.Depth; frame = caller)
        {
            if (!frame.Shared.Contains(slot))
                frame.Shared.Add(slot);
        }
    }
}
