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

        for (int k = 0; k < sorted.Length; k++)
        {
            if ((uint)sorted[k] >= all.Length)
                throw new ArgumentOutOfRangeException(nameof(indices), sorted[k], $"There are {all.Length} items.");
            if (k > 0 && sorted[k] == sorted[k - 1])
                throw new ArgumentException($"Index {sorted[k]} is given twice.", nameof(indices));
        }

        return new Selection<T>(all, sorted, name: null);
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
    private readonly int[] _indices;
    private readonly Func<T, string>? _name;

    // A selection of a whole block has its items, and picks out the chosen ones only if they are needed together.
    private readonly T[]? _block;
    private T[]? _chosen;

    // Deferred, so that a caller's Where or Select sees an item that was not chosen only when a signed sum needs it.
    private readonly IEnumerable<T>? _others;

    /// <summary>Takes over the arrays, which nothing may change. The indices are in rising order.</summary>
    internal Selection(T[] block, int[] indices, Func<T, string>? name) =>
        (_block, _indices, _name, BlockSize) = (block, indices, name, block.Length);

    private Selection(T[] chosen, int[] indices, IEnumerable<T> others, int blockSize) =>
        (_chosen, _indices, _others, BlockSize) = (chosen, indices, others, blockSize);

    /// <summary>The number of chosen items.</summary>
    public int Count => _indices.Length;

    /// <summary>The position in the block of each chosen item, in rising order.</summary>
    public IReadOnlyList<int> Indices => _indices.AsReadOnly();

    internal int BlockSize { get; }

    private T[] Chosen => _chosen ??= Array.ConvertAll(_indices, index => _block![index]);

    private IEnumerable<T> Others => _others ?? NotChosen();

    /// <summary>One of the chosen items.</summary>
    public T this[int index] => _block is null ? Chosen[index] : _block[_indices[index]];

    /// <summary>Keeps the items that pass a test. The rest count 0 in every sum, signed or not.</summary>
    public Selection<T> Where(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        int[] kept = [.. Enumerable.Range(0, Count).Where(k => predicate(Chosen[k]))];
        return new(
            Array.ConvertAll(kept, k => Chosen[k]), Array.ConvertAll(kept, k => _indices[k]), Others.Where(predicate), BlockSize);
    }

    /// <summary>Replaces each item by a value computed from it.</summary>
    public Selection<TResult> Select<TResult>(Func<T, TResult> selector) =>
        new([.. Chosen.Select(selector)], _indices, Others.Select(selector), BlockSize);

    /// <summary>Adds up a value over the chosen items.</summary>
    public long Sum(Func<T, long> selector) => Total(Chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public double Sum(Func<T, double> selector) => Total(Chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public decimal Sum(Func<T, decimal> selector) => Total(Chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public BigInteger Sum(Func<T, BigInteger> selector) => Total(Chosen, selector);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public Rational Sum(Func<T, Rational> selector) => RationalTotal(Chosen, selector);

    /// <summary>Adds a value for each chosen item, and subtracts it for each of the others.</summary>
    public long SignedSum(Func<T, long> selector) => checked(Total(Chosen, selector) - Total(Others, selector));

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public double SignedSum(Func<T, double> selector) => Total(Chosen, selector) - Total(Others, selector);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public decimal SignedSum(Func<T, decimal> selector) => Total(Chosen, selector) - Total(Others, selector);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public BigInteger SignedSum(Func<T, BigInteger> selector) => Total(Chosen, selector) - Total(Others, selector);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public Rational SignedSum(Func<T, Rational> selector) => (Sum(selector) - RationalTotal(Others, selector)).CanonicalForm;

    /// <summary>The first few chosen items, by their keys if they come from a block that has one.</summary>
    public override string ToString() => Selection.Describe(Chosen, _name ?? (item => FormattableString.Invariant($"{item}")));

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => Chosen.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static TNumber Total<TNumber>(IEnumerable<T> items, Func<T, TNumber> selector)
        where TNumber : INumberBase<TNumber> =>
        items.Select(selector).Aggregate(TNumber.Zero, (sum, value) => checked(sum + value));

    // A NaN spreads here, as it would in the user's own arithmetic, where Exact.Sum would throw.
    private static Rational RationalTotal(IEnumerable<T> items, Func<T, Rational> selector) =>
        items.Select(selector).Aggregate(Rational.Zero, (sum, value) => (sum + value).CanonicalForm);

    private IEnumerable<T> NotChosen()
    {
        for (int position = 0, next = 0; position < _block!.Length; position++)
        {
            if (next < _indices.Length && _indices[next] == position)
                next++;
            else
                yield return _block[position];
        }
    }
}
