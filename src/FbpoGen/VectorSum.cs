using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace FbpoGen;

/// <summary>The sum of a vector over the items of a selection. The sum of no vectors has no entries, and counts as zero.</summary>
/// <typeparam name="TNumber"><see cref="decimal"/>, or <see cref="double"/> for vectors of either floating-point type.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "It is named after the method that gives it.")]
public sealed class VectorSum<TNumber> : IReadOnlyList<TNumber>
    where TNumber : struct, INumber<TNumber>
{
    // Null until a vector is added.
    private TNumber[]? _entries;

    internal VectorSum()
    {
    }

    /// <summary>The number of entries.</summary>
    public int Count => _entries?.Length ?? 0;

    /// <summary>The inner product with itself. In a term it is a sum of convex squares.</summary>
    public TNumber SquaredLength => Dot(this);

    /// <summary>One entry.</summary>
    public TNumber this[int index] => (_entries ?? [])[index];

    /// <summary>The inner product with another sum.</summary>
    /// <exception cref="ArgumentException">The two have different lengths.</exception>
    public TNumber Dot(VectorSum<TNumber> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (_entries is null || other._entries is null)
            return TNumber.Zero;
        if (Count != other.Count)
            throw new ArgumentException($"A vector of length {Count} has no inner product with one of length {other.Count}.");

        TNumber total = TNumber.Zero;
        for (int k = 0; k < Count; k++)
            total += _entries[k] * other._entries[k];
        return total;
    }

    /// <inheritdoc/>
    public IEnumerator<TNumber> GetEnumerator() => (_entries ?? []).AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal VectorSum<TNumber> Add<TEntry>(IEnumerable<ReadOnlyMemory<TEntry>> vectors, int sign)
        where TEntry : INumberBase<TEntry>
    {
        TNumber scale = TNumber.CreateChecked(sign);
        foreach (ReadOnlyMemory<TEntry> vector in vectors)
        {
            _entries ??= new TNumber[vector.Length];
            if (vector.Length != Count)
                throw new InvalidOperationException($"A vector of length {vector.Length} cannot be added to one of length {Count}.");
            ReadOnlySpan<TEntry> entries = vector.Span;
            for (int k = 0; k < entries.Length; k++)
                _entries[k] += scale * TNumber.CreateChecked(entries[k]);
        }

        return this;
    }
}
