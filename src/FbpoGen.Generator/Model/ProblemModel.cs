
namespace FbpoGen.Generator.Model;

/// <summary>
/// All that the emitters know of a problem. It holds no symbol or syntax, so it compares by value.
/// Only the term files hold line numbers, so that an edit that moves the class leaves the rest cached.
/// </summary>
internal sealed record ProblemModel(ProblemApi Api, EquatableArray<TermFile> TermFiles);

/// <summary>Where generated members go.</summary>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Headers">The partial declarations, the outermost first.</param>
/// <param name="FullName">The problem's type, qualified from the global namespace.</param>
/// <param name="FileName">Unique within the compilation, without an extension.</param>
internal sealed record TypeScope(string? Namespace, EquatableArray<string> Headers, string Name, string FullName, string FileName)
{
    public ScopeKind Kind { get; init; }

    public EquatableArray<ShortName> ShortNames { get; init; } = new([]);
}

/// <summary>
/// Only an ordinary type can be a problem. The others get a stub that suits them, so that their uses draw no errors.
/// </summary>
internal enum ScopeKind
{
    Ordinary,
    Static,
    RefStruct,

    /// <summary>A class of extension methods, for a file-local type, which no other file can add to or name.</summary>
    Extensions,
}

/// <summary>A type that needs no qualifier inside the problem.</summary>
/// <param name="Prefix">Its namespace and a dot, or nothing for the global namespace.</param>
internal sealed record ShortName(string Prefix, string Name, bool NeedsUsing);

/// <param name="Failure">What a broken problem throws, or null.</param>
/// <param name="TakenNames">Generated names that the user's members already have.</param>
/// <param name="QuietWarnings">Warnings that naming the user's own members would raise.</param>
internal sealed record ProblemApi(
    TypeScope Scope,
    bool Minimize,
    EquatableArray<BlockModel> Blocks,
    EquatableArray<TermModel> Terms,
    Structure Structure,
    string? Failure,
    EquatableArray<string> TakenNames,
    EquatableArray<string> QuietWarnings)
{
    /// <summary>Whether a base class is a problem too, so that its generated members are hidden.</summary>
    public bool HasProblemBase { get; init; }

    public EquatableArray<TermModel> Constraints { get; init; } = new([]);

    /// <summary>Generated names that the user's extension methods on the request already have.</summary>
    public EquatableArray<string> TakenOnRequest { get; init; } = new([]);

    public NumberType ValueType => NumberTypes.Common([.. Terms.Select(term => term.Type)]);

    /// <summary>Whether its constraints, if it has any, only count the chosen items of whole blocks.</summary>
    public bool HasOnlyCounts => Constraints.All(constraint => constraint.OnlyCounts);

    /// <summary>The specialized chain, or null when the general one runs.</summary>
    public ChainShape? PlanChain() => Structure.GeneralReason is null ? Structure.Shape(Blocks) : null;

    /// <summary>The direct solver, or null when every input goes to a chain.</summary>
    /// <remarks>It takes no constraint but a count, so any other must be one that the data can switch off.</remarks>
    public DirectShape? PlanDirect() => Structure.GeneralReason is null && Constraints.All(rule => rule.OnlyCounts || rule.MayBeIdle)
        ? DirectShape.Plan(Blocks, Structure)
        : null;
}

/// <param name="Name">The name in messages, and of the solution's property.</param>
/// <param name="Parameter">The name of parameters and locals that stand for the block.</param>
/// <param name="Access">The expression that reads the collection.</param>
/// <param name="ItemType">Null when a broken problem's stub cannot name it.</param>
internal sealed record BlockModel(
    string Name, string Parameter, string Access, string? ItemType, bool IsSpin, EquatableArray<LimitModel> Limits)
{
    /// <summary>The expression that reads the key of an item called <c>item</c>, or null.</summary>
    public string? ItemKey { get; init; }

    /// <summary>Whether a constraint bounds its count.</summary>
    public bool IsCounted { get; init; }
}

/// <summary>Expressions for the two counts, and the member access that gives an item's group.</summary>
/// <param name="Text">The attribute's arguments, for messages.</param>
internal sealed record LimitModel(string? AtLeast, string? AtMost, string? Per, string Text);

/// <summary>A count from an attribute: a constant, or an expression that reads a member.</summary>
internal sealed record Count(string Code, int? Constant);

/// <summary>A term or a constraint.</summary>
/// <param name="Type">That of a term's value, or of a constraint's slack.</param>
/// <param name="Arguments">For each parameter, the index of its block, or null for the repetition.</param>
/// <param name="Formula">The recognized products, for the reader of the documentation.</param>
internal sealed record TermModel(
    string Name, string Access, NumberType Type, Count? Repeat, EquatableArray<int?> Arguments, EquatableArray<string> Formula)
{
    private const int MostUnrolled = 64;

    public bool IsConstraint { get; init; }

    /// <summary>For a constraint, whether a run of it may compare nothing, and so have no slack.</summary>
    public bool MayBeIdle { get; init; }

    /// <summary>For a constraint, whether each of its comparisons bounds the count of one whole block.</summary>
    public bool OnlyCounts { get; init; }

    /// <summary>The name of its generated copy, once it has one.</summary>
    public string? Copy { get; init; }

    /// <summary>How many copies the compile-time algebra sees, or null when it leaves the term to run time.</summary>
    public int? Copies => Repeat switch
    {
        null => 1,
        { Constant: <= MostUnrolled } => Repeat.Constant,
        _ => null,
    };
}

/// <summary>The products that remain once those that share factors are combined.</summary>
/// <param name="Products">For each product and block, the number of its form there, or −1.</param>
/// <param name="GeneralReason">Why no solver can be specialized, or null. The products are then incomplete.</param>
internal sealed record Structure(
    EquatableArray<Combination> Combinations, EquatableArray<EquatableArray<int>> Products, string? GeneralReason)
{
    /// <summary>For each block and form, a word that the user's code suggests for it, or null.</summary>
    public EquatableArray<EquatableArray<string?>> FormNames { get; init; } = new([]);

    public bool CouplesBlocks => Products.Any(forms => forms.Count(form => form >= 0) > 1);

    /// <summary>The recursion over the products. Null when there is none, or it is too large to unroll.</summary>
    public ChainShape? Shape(IEnumerable<BlockModel> blocks) =>
        CouplesBlocks ? ChainShape.Plan([.. blocks.Select(block => block.Name)], Products) : null;
}

/// <summary>Products that differ only on one block, and become one.</summary>
internal sealed record Combination(int Block, EquatableArray<int> Products);
