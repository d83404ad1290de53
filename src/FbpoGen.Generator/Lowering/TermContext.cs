using System.Runtime.CompilerServices;
using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// What the steps of lowering one term or constraint share: each other, and the point in the code that they have reached.
/// </summary>
internal sealed class TermContext
{
    private const int LargestPolynomial = 2000;

    /// <param name="reserved">The user's identifiers, which no generated name may equal.</param>
    /// <param name="usesFixedCounts">Whether the count of a block that fixes it is read as a constant.</param>
    public TermContext(ProblemOutline problem, DeclaredTerm declared, HashSet<string> reserved, bool usesFixedCounts)
    {
        (Outline, Declared, UsesFixedCounts) = (problem, declared, usesFixedCounts);
        Region = new Region(outer: null, new Script(), mayBeSkipped: false);
        Slots = new Slots(this, reserved, Script.Reserve());
        (Keys, Leaves, Variation) = (new(this), new(this), new(this));
        (Expressions, Sums, Selections) = (new(this), new(this), new(this));
        (Branches, Sequences, Calls, Comparisons) = (new(this), new(this), new(this), new(this));
    }

    public ProblemOutline Outline { get; }

    public DeclaredTerm Declared { get; }

    public bool UsesFixedCounts { get; }

    public ReadingContext Problem => Outline.Context;

    public string Name => Declared.Model.Name;

    public bool IsConstraint => Declared.Model.IsConstraint;

    public Findings Findings => Problem.Findings;

    public Slots Slots { get; }

    public ValueKeys Keys { get; }

    public LeafTable Leaves { get; }

    public Variation Variation { get; }

    public ExpressionLowering Expressions { get; }

    public SumReader Sums { get; }

    public SelectionReader Selections { get; }

    public Branches Branches { get; }

    public SequenceLowering Sequences { get; }

    public CallLowering Calls { get; }

    public Comparisons Comparisons { get; }

    /// <summary>The method that is being read. It is set before anything is.</summary>
    public Frame Frame { get; set; } = null!;

    public Dependence Dependence => Frame.Dependence;

    public Region Region { get; private set; }

    public Script Script => Region.Script;

    /// <summary>The loops around this point, in this method and its callers, the outermost first.</summary>
    public List<Loop> Loops { get; } = [];

    /// <summary>Null at a point that cannot be reached.</summary>
    public Locals? Locals { get; set; } = new();

    /// <summary>Whether a run of the term may not reach this point, or reach it more than once.</summary>
    public bool MayBeSkipped => Region.MayBeSkipped || Frame.MayHaveReturned;

    public DeclaredBlock Block(int index) => Outline.Blocks[index];

    /// <exception cref="InsufficientExecutionStackException">Helpers and expressions are nested too deeply.</exception>
    public void CheckProgress()
    {
        Problem.CancellationToken.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
    }

    /// <summary>Reads code whose copy goes in a block or a method of its own.</summary>
    public void Within(Script script, Action read, bool isCertain = false) =>
        In(new Region(Region, script, Region.MayBeSkipped || !isCertain), read);

    public void InLoop(Loop loop, Script body, Action read)
    {
        if (loop.Depth > LoopSet.MostNested)
            throw this.TooComplex(loop.Source, $"nests more than {LoopSet.MostNested} loops");
        if (loop.Block is { } block)
            Sums.Reads.Add((block, loop.IsSigned));
        if (loop.ChangesState)
            Keys.NoteAct();
        body.Add(loop.Declarations);
        Loops.Add(loop);
        Within(body, read);
        Loops.Remove(loop);
        if (loop.ChangesState)
            Keys.NoteAct();
    }

    /// <summary>
    /// Reads the value of a <c>return</c> that leaves all loops below a depth. It runs once at most, so its leaves can live outside
    /// them. What those loops have computed so far cannot, and is hidden from it.
    /// </summary>
    public void OutsideLoops(int depth, Action read)
    {
        if (Loops.Count == depth)
        {
            read();
            return;
        }

        (Loop[] left, LoopSet forced) = ([.. Loops.Skip(depth)], Variation.Forced);
        Loops.RemoveRange(depth, left.Length);
        Variation.Forced = LoopSet.Through(depth);
        Locals = Locals!.Losing(value => value.Leaves.Any(leaf => leaf.Kind == LeafKind.Carry || leaf.Loops.Innermost > depth));
        In(new Region(outer: null, Script, mayBeSkipped: true), read);
        Variation.Forced = forced;
        Loops.AddRange(left);
    }

    /// <summary>If a value is a throw expression, copies it as a statement.</summary>
    public bool CopiesThrow(IOperation value)
    {
        if (value.AsWritten() is not IThrowOperation thrown || Dependence.Has(thrown))
            return false;
        Script.Add(CodeCopier.Piece("", thrown.Syntax, thrown.Syntax.Span, ";", Frame.Edits));
        return true;
    }

    public Polynomial Limited(Polynomial value, SyntaxNode whole) => value.Size <= LargestPolynomial ? value : throw TooLarge(whole);

    public void CheckProduct(Polynomial left, Polynomial right, SyntaxNode whole)
    {
        if (left.Products.Count * right.Products.Count > LargestPolynomial)
            throw TooLarge(whole);
    }

    private RefusedException TooLarge(SyntaxNode whole) =>
        this.TooComplex(whole, $"has more than {LargestPolynomial} parts once it is multiplied out");

    private void In(Region region, Action read)
    {
        Region outer = Region;
        Region = region;
        read();
        Region = outer;
    }
}
