using FbpoGen.Generator.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Lowering;

/// <summary>A loop that is being read: a statement, a selector with a sum in it, or a <c>from</c> clause.</summary>
/// <param name="frame">The method that it is in.</param>
/// <param name="depth">One more than the number of loops around it, in all methods.</param>
/// <param name="scope">Where the variables that each iteration has afresh are declared.</param>
/// <param name="source">What it runs over, for messages.</param>
internal sealed class Loop(Frame frame, int depth, TextSpan scope, SyntaxNode source)
{
    public Frame Frame => frame;

    public int Depth => depth;

    public LoopSet Self => LoopSet.At(depth);

    public TextSpan Scope => scope;

    public SyntaxNode Source => source;

    /// <summary>The block whose selection it runs over, or null when it does not depend on one.</summary>
    public int? Block { get; init; }

    public bool IsSigned { get; init; }

    /// <summary>Whether an iteration may change what a later one reads. Nothing is then taken out of the loop.</summary>
    public bool ChangesState { get; init; }

    /// <summary>What its header, and the conditions within it, vary with.</summary>
    public LoopSet Control { get; set; }

    /// <summary>The place just before it.</summary>
    public Script Before { get; } = new();

    /// <summary>The place at the top of its body.</summary>
    public Script Declarations { get; } = new();
}
