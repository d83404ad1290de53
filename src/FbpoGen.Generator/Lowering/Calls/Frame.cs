using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>A selection or a vector sum. It has a stand-in in the copy, so only its block need be known here.</summary>
/// <param name="IsWhole">Whether it is all the chosen items of the block, in a parameter that keeps them.</param>
internal sealed record Handle(int Block, bool IsWhole = false, bool IsVector = false);

/// <summary>The object that a method runs on.</summary>
/// <param name="Key">Equal keys mean the same object.</param>
/// <param name="IsProblem">Whether it is known to be the problem itself.</param>
internal sealed record Receiver(string Key, LoopSet Loops, bool IsProblem);

/// <summary>One call of a term, a helper or a local function, while its body is read.</summary>
/// <param name="method">Its definition, whose symbols the body uses.</param>
/// <param name="syntax">Its declaration.</param>
/// <param name="body">Its bound body.</param>
internal sealed class Frame(IMethodSymbol method, SyntaxNode syntax, IBlockOperation body)
{
    private readonly Dictionary<ISymbol, Script> _localCopies = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol?> _written =
        new(Mutations.Targets(body).Select(target => target.Variable()), SymbolEqualityComparer.Default);
    private bool _mayHaveReturned;

    public IMethodSymbol Method => method;

    public SyntaxNode Syntax => syntax;

    public IBlockOperation Body => body;

    /// <summary>Null for the term.</summary>
    public Frame? Caller { get; init; }

    public HelperCall? Call { get; init; }

    /// <summary>For a local function, the call of the method that declares it.</summary>
    public Frame? Enclosing { get; init; }

    public required Placement Placement { get; init; }

    public required Receiver Receiver { get; init; }

    /// <summary>All that decides what a name in the body means, apart from its parameters and locals.</summary>
    public required string Context { get; init; }

    /// <summary>Tells it from the term's other frames.</summary>
    public int Number { get; init; }

    /// <summary>How many loops are around the call.</summary>
    public int Depth { get; init; }

    /// <summary>Those of them that its arguments vary with.</summary>
    public LoopSet Loops { get; init; }

    /// <summary>It is set once the parameters are bound.</summary>
    public Dependence Dependence { get; set; } = null!;

    public Edits Edits { get; } = new();

    /// <summary>Counts the statements that may have changed one of its locals.</summary>
    public int Epoch { get; set; }

    /// <summary>Whether it, or a caller, has passed a <c>return</c>.</summary>
    public bool MayHaveReturned
    {
        get => _mayHaveReturned || Caller?.MayHaveReturned == true;
        set => _mayHaveReturned = value;
    }

    public Dictionary<ISymbol, Handle> Handles { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The key of each parameter that keeps its argument.</summary>
    public Dictionary<ISymbol, string> ArgumentKeys { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The loops that a variable varies with, where that is fewer than all those around its declaration.</summary>
    public Dictionary<ISymbol, LoopSet> Variations { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The variables of its callers' copies that its own copy uses. It takes them as parameters, and returns them.</summary>
    public List<Slot> Shared { get; } = [];

    public bool IsWritten(ISymbol variable) => _written.Contains(variable) || Enclosing?.IsWritten(variable) == true;

    public Handle? HandleOf(ISymbol variable) =>
        Handles.TryGetValue(variable, out Handle? handle) ? handle : Enclosing?.HandleOf(variable);

    public string? ArgumentKey(ISymbol parameter) =>
        ArgumentKeys.TryGetValue(parameter, out string? key) ? key : Enclosing?.ArgumentKey(parameter);

    /// <summary>This frame or an enclosing one, whichever has a declaration in its own code.</summary>
    public Frame Owner(Location declared) =>
        Enclosing is null || syntax.Span.Contains(declared.SourceSpan) ? this : Enclosing.Owner(declared);

    /// <summary>The place for the copies of a local function that it declares.</summary>
    public Script CopiesOf(IMethodSymbol function) =>
        _localCopies.TryGetValue(function, out Script? script) ? script : _localCopies[function] = new Script();
}
