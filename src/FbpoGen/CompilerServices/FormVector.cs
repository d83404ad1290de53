using System.ComponentModel;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Stands in for a <see cref="VectorSum{TNumber}"/> in the generated copy of a term, with a form for each entry.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FormVector
{
    private readonly ProblemBuilder _builder;

    // Null when the sum is over no items, so that it has no length.
    private readonly Form[]? _entries;

    internal FormVector(ProblemBuilder builder, Form[]? entries) => (_builder, _entries) = (builder, entries);

    /// <summary>The square of each entry.</summary>
    public NestedSum SquaredLength => Dot(this);

    /// <summary>The product of each entry with the other's.</summary>
    public NestedSum Dot(FormVector other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (_entries is null || other._entries is null)
            return new ProductSum([]);
        if (_entries.Length != other._entries.Length)
        {
            throw new InvalidOperationException(
                $"{_builder.CurrentMember} takes Dot of vectors of lengths {_entries.Length} and {other._entries.Length}.");
        }

        return new ProductSum([.. _entries.Zip(other._entries, (left, right) => new Product(Rational.One, [left, right]))]);
    }
}
