using System.Collections;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>Builds selections, for example to call a term in a unit test.</summary>
public static class Selection
{
    private const int MostPrinted = 10;

    /// <summary>The selection of the <paramref name="items"/> that are at the given <paramref name="indices"/>.</summary>
    /// <exception cref="ArgumentException">An index is out of range, or is given twice.</exception>
    public static Selection<T> Of<T>(IEnumerable<T> items, params int[] indices) => Of(items, indices.AsEnumerable());

    /// <inheritdoc cref="Of{T}(IEnumerable{T}, int[])"/>
    public static Selection<T> Of<T>(IEnumerable<T> items, IEnumerable<int> indices)
    {
        ArgumentNullException.ThrowIfNull(items);
        ArgumentNullException.ThrowIfNull(indices);
        T[] all = [.. items];
        int[] sorted = [.. indices];
        Array.Sort(sorted);

        bool[] isChosen = new bool[all.Length];
        foreach (int index in sorted)
        {
            if ((uint)index >= all.Length)
                throw new ArgumentOutOfRangeException(nameof(indices), index, $"There are {all.Length} items.");
            if (isChosen[index])
                throw new ArgumentException($"Index {index} is given twice.", nameof(indices));
            isChosen[index] = true;
        }

        return new Selection<T>(Array.ConvertAll(sorted, index => all[index]), sorted, all.Where((_, k) => !isChosen[k]), all.Length);
    }

    internal static string Describe<T>(IReadOnlyList<T> items, Func<T, string> name)
    {
        string rest = items.Count > MostPrinted ? $", and {items.Count - MostPrinted} more" : "";
        return $"[{string.Join(", ", items.Take(MostPrinted).Select(name))}{rest}]";
    }
}

/// <summary>The chosen items of one block, in the block's order.</summary>
/// <typeparam name="T">The type of the items.</typeparam>
[DebuggerDisplay("{Count} of {BlockSize} chosen")]
[SuppressMessage("Naming", "CA1710", Justification = "Selection is the field's word for it.")]
public sealed partial class Selection<T> : IReadOnlyList<T>
{
    private readonly T[] _chosen;
    private readonly int[] _indices;

    // Deferred, so that a caller's Where or Select sees an item that was not chosen only when a signed sum needs it.
    private readonly IEnumerable<T> _others;

    private Func<T, string>? _name;

    internal Selection(T[] chosen, int[] indices, IEnumerable<T> others, int blockSize) =>
        (_chosen, _indices, _others, BlockSize) = (chosen, indices, others, blockSize);

    /// <summary>The number of chosen items.</summary>
    public int Count => _chosen.Length;

    /// <summary>The position in the block of each chosen item, in rising order.</summary>
    public IReadOnlyList<int> Indices => _indices.AsReadOnly();

    internal int BlockSize { get; }

    /// <summary>One of the chosen items.</summary>
    public T this[int index] => _chosen[index];

    /// <summary>Keeps the items that pass a test. The rest count 0 in every sum, signed or not.</summary>
    public Selection<T> Where(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        int[] kept = [.. Enumerable.Range(0, Count).Where(k => predicate(_chosen[k]))];
        return new(
            Array.ConvertAll(kept, k => _chosen[k]), Array.ConvertAll(kept, k => _indices[k]), _others.Where(predicate), BlockSize);
    }

    /// <summary>Replaces each item by a value computed from it.</summary>
    public Selection<TResult> Select<TResult>(Func<T, TResult> selector) =>
        new([.. _chosen.Select(selector)], _indices, _others.Select(selector), BlockSize);

    /// <summary>Adds up a value over the chosen items.</summary>
    public long Sum(Func<T, long> selector) => Total(_chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public double Sum(Func<T, double> selector) => Total(_chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public decimal Sum(Func<T, decimal> selector) => Total(_chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public BigInteger Sum(Func<T, BigInteger> selector) => Total(_chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public Rational Sum(Func<T, Rational> selector) => RationalTotal(_chosen, selector);

    /// <summary>Adds a value for each chosen item, and subtracts it for each of the others.</summary>
    public long SignedSum(Func<T, long> selector) => checked(Total(_chosen, selector) - Total(_others, selector));

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public double SignedSum(Func<T, double> selector) => Total(_chosen, selector) - Total(_others, selector);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public decimal SignedSum(Func<T, decimal> selector) => Total(_chosen, selector) - Total(_others, selector);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public BigInteger SignedSum(Func<T, BigInteger> selector) => Total(_chosen, selector) - Total(_others, selector);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public Rational SignedSum(Func<T, Rational> selector) => (Sum(selector) - RationalTotal(_others, selector)).CanonicalForm;

    /// <summary>The first few chosen items, by their keys if they come from a block that has one.</summary>
    public override string ToString() => Selection.Describe(_chosen, _name ?? (item => FormattableString.Invariant($"{item}")));

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => _chosen.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal Selection<T> NamedBy(Func<T, string> name) => new(_chosen, _indices, _others, BlockSize) { _name = name };

    private static TNumber Total<TNumber>(IEnumerable<T> items, Func<T, TNumber> selector)
        where TNumber : INumberBase<TNumber> =>
        items.Select(selector).Aggregate(TNumber.Zero, (sum, value) => checked(sum + value));

    // A NaN spreads here, as it would in the user's own arithmetic, where Exact.Sum would throw.
    private static Rational RationalTotal(IEnumerable<T> items, Func<T, Rational> selector) =>
        items.Select(selector).Aggregate(Rational.Zero, (sum, value) => (sum + value).CanonicalForm);
}
