using System.ComponentModel;
using System.Diagnostics;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Collects the blocks and products of a problem class, as its generated code reads them from the data.</summary>
/// <param name="sense">Whether the objective is maximized or minimized.</param>
/// <param name="conditions">The required and forbidden items, and the start.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class ProblemBuilder(Sense sense, Conditions conditions)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<HeldBlock> _blocks = [];
    private readonly List<(string Term, Product Product)> _written = [];

    // The products after combining. One that was folded into another is null, so that the numbers of the rest stay put.
    private readonly List<Product?> _combined = [];
    private readonly HashSet<Form> _forms = new(EqualityComparer<Form>.Create(
        (left, right) => left!.Factor.SameAs(right!.Factor), form => form.Factor.Weights.Numerators.GetHashCode()));

    private Dictionary<int, Form>? _unread;
    private (string Name, int? Repetition) _term;

    /// <summary>The problem class, which names the solve in traces, and tells whose a progress report is.</summary>
    public Type? ProblemType { get; init; }

    internal IReadOnlyList<HeldBlock> Blocks => _blocks;

    internal string CurrentTerm => _term.Repetition is { } k ? $"Term '{_term.Name}', in repetition {k}," : $"Term '{_term.Name}'";

    /// <summary>The items that the enclosing sums and loops have reached, the innermost on top.</summary>
    internal Stack<(Block Block, int Index)> OuterItems { get; } = [];

    /// <summary>Adds a block, and takes a copy of its items.</summary>
    public BlockItems<T> Block<T>(string name, IEnumerable<T>? items, Domain domain, params ItemLimit<T>[] limits) =>
        KeyedBlock(name, items, key: null, domain, limits);

    /// <summary>Adds a block whose items are told apart by a key, and takes a copy of them.</summary>
    public BlockItems<T> KeyedBlock<T>(
        string name, IEnumerable<T>? items, Func<T, object?>? key, Domain domain, params ItemLimit<T>[] limits)
    {
        T[] copy = [.. items ?? throw new InvalidOperationException($"Block '{name}' is null. Give it a collection before solving.")];
        var list = new ItemList<T>(name, copy, key);
        var block = new Block(name, copy.Length, domain)
        {
            Limits = [.. limits.Select(limit => limit.For(name, copy))],
            Required = conditions.Fixed(name, chosen: true, list),
            Forbidden = conditions.Fixed(name, chosen: false, list),
        };
        _blocks.Add(new HeldBlock(block, list, conditions.Start(name, list)));
        return new BlockItems<T>(this, block, copy);
    }

    /// <summary>The zero form on the block with the given number. It stands for a sum in a branch that has not been taken.</summary>
    public Form Unread(int block)
    {
        if ((_unread ??= []).TryGetValue(block, out Form? zero))
            return zero;
        Block variables = _blocks[block].Block;
        var axis = new Axis(variables, Signed: variables.Domain == Domain.Spin);
        return _unread[block] = new Form(axis, Weights.From(new long[variables.Size]), Rational.Zero) { IsUnread = true };
    }

    /// <summary>The count that an overall limit fixes, on the block with the given number.</summary>
    public int FixedCount(int block) => _blocks[block].Block.Limits.First(limit => limit.IsFixedCount).AtLeast;

    /// <summary>Runs the body of a sum or a query for each element of a sequence.</summary>
    public static void ForEach<T>(IEnumerable<T> elements, Action<T> body)
    {
        ArgumentNullException.ThrowIfNull(elements);
        ArgumentNullException.ThrowIfNull(body);
        foreach (T element in elements)
            body(element);
    }

    /// <summary>Checks the number of repetitions of a term, when a member gives it.</summary>
    public static int Repetitions(string term, int count) => count >= 0
        ? count
        : throw new InvalidOperationException(FormattableString.Invariant($"Term '{term}' is to be repeated {count} times."));

    /// <summary>Names the term that the next products belong to.</summary>
    public ProblemBuilder Term(string name, int? repetition = null)
    {
        _term = (name, repetition);
        return this;
    }

    /// <summary>The exact value of a part of a term that does not depend on a selection.</summary>
    public Rational Constant<T>(T value)
        where T : struct => Numbers.IsFinite(value) ? Numbers.ToRational(value) : throw NotFinite(value);

    /// <summary>Like <see cref="Constant"/>, for a value that the term divides by.</summary>
    public Rational Divisor<T>(T value)
        where T : struct =>
        Constant(value) is { IsZero: false } divisor ? divisor : throw new DivideByZeroException($"{CurrentTerm} divides by zero.");

    /// <summary>Adds a product to the current term.</summary>
    public void Add(Rational coefficient, params NestedSum[] operands)
    {
        var product = new Product(coefficient, [.. operands.Select(operand => operand is Form form ? Shared(form) : operand)]);
        _written.Add((_term.Name, product));
        _combined.Add(product);
    }

    /// <summary>Turns products that differ only on one block into one. They are numbered in the order of <see cref="Add"/>.</summary>
    public void Combine<T>(BlockItems<T> differing, params int[] products)
    {
        Block block = differing.Block;
        Product[] parts = [.. products.Select(index => _combined[index]!)];
        NestedSum[] common = parts[0].OperandsOff(block);
        if (!parts.All(part => common.ToHashSet().SetEquals(part.OperandsOff(block))))
        {
            throw new InvalidOperationException(
                "The same expression gave different values in two places. A term and its selectors must have no side effects, "
                + "and their data must not change during a solve.");
        }

        Form sum = Form.Combine(block, [.. parts.Select(part => (part.Coefficient, part.FormOn(block)))]);
        foreach (int index in products)
            _combined[index] = null;
        _combined[products[0]] = new Product(Rational.One, [.. common, Shared(sum)]);
    }

    /// <summary>The problem in the run-time API.</summary>
    public Problem Build() =>
        new(_blocks.Select(entry => entry.Block), _combined.SelectMany(product => product?.Expand() ?? []), sense);

    internal InvalidOperationException NotFinite<T>(T value, params (Block Block, int Index)[] item)
    {
        string place = OuterItems.Count + item.Length == 0 ? "as a constant" : "for " + Describe(item);
        return new($"{CurrentTerm} gives {Numbers.DescribeNotFinite(value)} {place}. Every number in a term must be finite.");
    }

    internal InvalidOperationException UnequalLengths(Block block, (int Item, int Length) first, (int Item, int Length) other) => new(
        $"{CurrentTerm} gives a vector of length {other.Length} for {Describe([(block, other.Item)])}, but one of length "
        + $"{first.Length} for item {first.Item}. The vectors of one sum must have one length, and a null has length 0.");

    private string Describe((Block Block, int Index)[] item) =>
        string.Join(" and ", OuterItems.Reverse().Concat(item).Select(entry => $"item {entry.Index} of block '{entry.Block.Name}'"));

    private Form Shared(Form form)
    {
        if (_forms.TryGetValue(form, out Form? earlier))
            return earlier;
        _forms.Add(form);
        return form;
    }
}
