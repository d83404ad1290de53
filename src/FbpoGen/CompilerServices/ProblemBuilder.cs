using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Collects the blocks and products of a problem class, as its generated code reads them from the data.</summary>
/// <param name="sense">Whether the objective is maximized or minimized.</param>
/// <param name="conditions">The required and forbidden items, and the start.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class ProblemBuilder(Sense sense, Conditions conditions)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private Workbench? _bench = Workbench.Take();
    private (string Role, string Name, int? Repetition) _member;
    private ConstraintBuilder? _constraints;
    private List<Product>? _denominator;

    /// <summary>The problem class, which names the solve in traces, and tells whose a progress report is.</summary>
    public Type? ProblemType { get; init; }

    /// <summary>Takes the comparisons of the constraints.</summary>
    public ConstraintBuilder Constraints => _constraints ??= new ConstraintBuilder(this);

    internal Workbench Bench => _bench ?? throw new InvalidOperationException("The problem has been solved, and must be read again.");

    internal string CurrentMember => $"{_member.Role} '{_member.Name}'{(_member.Repetition is { } k ? $", in repetition {k}," : "")}";

    private IReadOnlyList<Constraint> Comparisons => _constraints?.Comparisons ?? [];

    /// <summary>Adds a block, and takes a copy of its items.</summary>
    public BlockItems<T> Block<T>(string name, IEnumerable<T>? items, Domain domain, params ItemLimit<T>[] limits) =>
        KeyedBlock(name, items, key: null, domain, limits);

    /// <summary>Adds a block whose items are told apart by a key, and takes a copy of them.</summary>
    public BlockItems<T> KeyedBlock<T>(
        string name, IEnumerable<T>? items, Func<T, object?>? key, Domain domain, params ItemLimit<T>[] limits)
    {
        if (items is null)
            throw new InvalidOperationException($"Block '{name}' is null. Give it a collection before solving.");
        T[] copy = ItemCopies<T>.Of(items, Bench.Blocks.Count);
        HeldBlock block = Bench.NewBlock();
        block.Hold(new ItemList<T>(name, copy, key), domain, limits, conditions);
        return new BlockItems<T>(this, block, copy);
    }

    /// <summary>The zero form on the block with the given number. It stands for a sum in a branch that has not been taken.</summary>
    public Form Unread(int block)
    {
        HeldBlock held = Bench.Blocks[block];
        if (held.Unread is null)
        {
            held.Unread = Bench.FormOf(held, isSigned: held.Domain == Domain.Spin, Bench.StartColumn(held));
            held.Unread.IsUnread = true;
        }

        return held.Unread;
    }

    /// <summary>The count that an overall limit fixes, on the block with the given number.</summary>
    public int FixedCount(int block) => Bench.Blocks[block].FixedCount;

    /// <summary>Runs the body of a sum or a query for each element of a sequence.</summary>
    public static void ForEach<T>(IEnumerable<T> elements, Action<T> body)
    {
        ArgumentNullException.ThrowIfNull(elements);
        ArgumentNullException.ThrowIfNull(body);
        foreach (T element in elements)
            body(element);
    }

    /// <summary>Checks the number of repetitions of a term, when a member gives it.</summary>
    public static int Repetitions(string term, int count) => Repetitions("Term", term, count);

    /// <summary>Names the term that the next products belong to.</summary>
    public ProblemBuilder Term(string name, int? repetition = null) => Reading("Term", name, repetition);

    /// <summary>The exact value of a part of a term that does not depend on a selection.</summary>
    public Rational Constant<T>(T value)
        where T : struct => Numbers.IsFinite(value) ? Numbers.ToRational(value) : throw NotFinite(value);

    /// <summary>Like <see cref="Constant"/>, for a value that the term divides by.</summary>
    public Rational Divisor<T>(T value)
        where T : struct =>
        Constant(value) is { IsZero: false } divisor ? divisor : throw new DivideByZeroException($"{CurrentMember} divides by zero.");

    /// <summary>Adds a product to the current term.</summary>
    public void Add(Rational coefficient, params NestedSum[] operands)
    {
        var product = new Product(coefficient, operands);
        Bench.Written.Add((_member.Name, product));
        Bench.Combined.Add(product);
    }

    /// <summary>Adds a product to what the objective is divided by.</summary>
    public void AddToDenominator(Rational coefficient, params NestedSum[] operands) =>
        (_denominator ??= []).Add(new Product(coefficient, operands));

    /// <summary>Turns products that differ only on one block into one. They are numbered in the order of <see cref="Add"/>.</summary>
    public void Combine<T>(BlockItems<T> differing, params int[] products)
    {
        (List<Product?> combined, List<(Rational, Form)> parts) = (Bench.Combined, Bench.Parts);
        (Product first, Rational constant) = (combined[products[0]]!.Value, Rational.Zero);
        parts.Clear();
        foreach (int index in products)
        {
            Product product = combined[index]!.Value;
            if (!product.AgreesOff(differing.Block, first))
            {
                throw new InvalidOperationException(
                    "The same expression gave different values in two places. A term and its selectors must have no side effects, "
                    + "and their data must not change during a solve.");
            }

            // A product with no factor on the block counts as having the factor 1.
            if (product.FormOn(differing.Block) is { } form)
                parts.Add((product.Coefficient, form));
            else
                constant = Exact.Reduce(constant + product.Coefficient);
            combined[index] = null;
        }

        combined[products[0]] = first.With(Form.Sum(CollectionsMarshal.AsSpan(parts), constant));
    }

    /// <summary>The problem in the run-time API.</summary>
    public Problem Build()
    {
        // Equal forms become one factor, which is then prepared once.
        HashSet<Form> forms = new(EqualityComparer<Form>.Create(
            (left, right) => left!.Factor.SameAs(right!.Factor), form => form.Factor.Weights.Numerators.GetHashCode()));
        NestedSum Shared(NestedSum operand) =>
            operand is Form form && !forms.Add(form) && forms.TryGetValue(form, out Form? earlier) ? earlier : operand;

        List<Term> Expand(IEnumerable<Product> products) =>
            [.. products.SelectMany(product => (product with { Operands = Array.ConvertAll(product.Operands, Shared) }).Expand())];
        return new Problem(Bench.Blocks.ConvertAll(block => block.Variables), Expand(Bench.Combined.OfType<Product>()), sense)
        {
            Constraints = Comparisons,
            Denominator = _denominator is null ? null : Expand(_denominator),
        };
    }

    internal static int Repetitions(string role, string name, int count) => count >= 0
        ? count
        : throw new InvalidOperationException(FormattableString.Invariant($"{role} '{name}' is to be repeated {count} times."));

    /// <summary>Notes the term or constraint that messages are about from now on.</summary>
    internal ProblemBuilder Reading(string role, string name, int? repetition)
    {
        _member = (role, name, repetition);
        return this;
    }

    internal ConstraintSlacks SlacksAt(Assignment assignment) => _constraints?.SlacksAt(assignment) ?? ConstraintSlacks.None;

    internal InvalidOperationException NotFinite<T>(T value, params (HeldBlock Block, int Index)[] item)
    {
        string place = Bench.OuterItems.Count + item.Length == 0 ? "as a constant" : "for " + Describe(item);
        string holder = _member.Role == "Term" ? "a term" : "it";
        return new($"{CurrentMember} gives {Numbers.DescribeNotFinite(value)} {place}. Every number in {holder} must be finite.");
    }

    internal InvalidOperationException UnequalLengths(HeldBlock block, (int Item, int Length) first, (int Item, int Length) other) =>
        new($"{CurrentMember} gives a vector of length {other.Length} for {Describe([(block, other.Item)])}, but one of length "
            + $"{first.Length} for item {first.Item}. The vectors of one sum must have one length, and a null has length 0.");

    private string Describe((HeldBlock Block, int Index)[] item) => string.Join(
        " and ", Bench.OuterItems.Reverse().Concat(item).Select(entry => $"item {entry.Index} of block '{entry.Block.Items.Block}'"));
}
