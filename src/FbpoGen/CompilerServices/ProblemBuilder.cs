using System.ComponentModel;
using System.Diagnostics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Collects the blocks and products of a problem class, as its generated code reads them from the data.</summary>
/// <param name="sense">Whether the objective is maximized or minimized.</param>
/// <param name="conditions">The required and forbidden items, and the start.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ProblemBuilder(Sense sense, Conditions conditions)
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<(Block Block, object Items, List<int>? Start)> _blocks = [];
    private readonly List<(string Term, Product Product)> _written = [];

    // The products after combining. One that was folded into another is null, so that the numbers of the rest stay put.
    private readonly List<Product?> _combined = [];
    private readonly HashSet<Form> _forms = new(EqualityComparer<Form>.Create(
        (left, right) => left!.Factor.SameAs(right!.Factor), form => form.Factor.Weights.Numerators.GetHashCode()));

    private (string Name, int? Repetition) _term;

    /// <summary>The items that the enclosing sums of a table have reached, for messages.</summary>
    internal Stack<(Block Block, int Index)> OuterItems { get; } = [];

    /// <summary>Adds a block, and takes a copy of its items.</summary>
    public BlockItems<T> Block<T>(string name, IEnumerable<T>? items, Domain domain, params ItemLimit<T>[] limits)
    {
        T[] copy = [.. items ?? throw new InvalidOperationException($"Block '{name}' is null. Give it a collection before solving.")];
        var block = new Block(name, copy.Length, domain)
        {
            Limits = [.. limits.Select(limit => limit.For(name, copy))],
            Required = conditions.Fixed(name, chosen: true, copy),
            Forbidden = conditions.Fixed(name, chosen: false, copy),
        };
        _blocks.Add((block, copy, conditions.Start(name, copy)));
        return new BlockItems<T>(this, block, copy);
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

    /// <summary>Solves with a generated chain, or else the general one. Reading the data counts toward the time limit.</summary>
    public FinishedSolve Solve(SolverChain? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        Problem problem = Build();
        Assignment? start = _blocks.All(entry => entry.Start is not null)
            ? new Assignment([.. _blocks.Select(entry => (entry.Block, entry.Start!.AsEnumerable()))])
            : null;
        options = options?.After(Stopwatch.GetElapsedTime(_started));
        Solution solution = Solver.Solve(problem, start, chain?.Layout, options, cancellationToken);
        return new FinishedSolve(this, solution, Stopwatch.GetElapsedTime(_started));
    }

    /// <summary>Runs a solve on a thread of its own. No token is passed, since a cancelled solve still has a result.</summary>
    public static Task<T> RunAsync<T>(Func<T> solve) => SolverThread.RunAsync(solve);

    internal Selection<T> SelectionOf<T>(string block, Assignment assignment)
    {
        (Block found, object items, _) = _blocks.Single(entry => entry.Block.Name == block);
        return Selection.Of((T[])items, assignment.Chosen(found));
    }

    internal Dictionary<string, Rational> SharesAt(Assignment assignment) => _written
        .GroupBy(entry => entry.Term, entry => entry.Product)
        .ToDictionary(
            term => term.Key,
            term => Exact.Sum(term.SelectMany(product => product.Expand()), part => part.Evaluate(assignment)));

    internal InvalidOperationException NotFinite<T>(T value, params (Block Block, int Index)[] item)
    {
        string[] items = [.. OuterItems.Reverse().Concat(item).Select(entry => $"item {entry.Index} of block '{entry.Block.Name}'")];
        string number = value is Rational ? "NaN, as default(Rational) is," : FormattableString.Invariant($"{value}");
        string place = items.Length == 0 ? "as a constant" : "for " + string.Join(" and ", items);
        return new InvalidOperationException($"{CurrentTerm} gives {number} {place}. Every number in a term must be finite.");
    }

    private string CurrentTerm => _term.Repetition is { } k ? $"Term '{_term.Name}', in repetition {k}," : $"Term '{_term.Name}'";

    private Form Shared(Form form)
    {
        if (_forms.TryGetValue(form, out Form? earlier))
            return earlier;
        _forms.Add(form);
        return form;
    }
}
