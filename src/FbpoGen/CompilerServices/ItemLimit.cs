using System.ComponentModel;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A <see cref="LimitAttribute"/> whose members have been read.</summary>
/// <typeparam name="T">The type of the block's items.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ItemLimit<T> : ICountLimit
{
    /// <inheritdoc cref="CountLimit.AtLeast"/>
    public int AtLeast { get; init; }

    /// <inheritdoc cref="CountLimit.AtMost"/>
    public int? AtMost { get; init; }

    /// <summary>Gives an item's group, or is null for an overall limit.</summary>
    public Func<T, object?>? Per
    {
        get => Grouping is null ? null : Grouping.KeyOf;
        init => Grouping = value is null ? null : new Grouping<T, object?>(value);
    }

    /// <inheritdoc cref="BrokenLimit.Limit"/>
    public string? Text { get; init; }

    internal Grouping<T>? Grouping { get; private set; }

    bool ICountLimit.IsPerGroup => Grouping is not null;

    /// <summary>Sets <see cref="Per"/> without boxing the keys, and returns this limit.</summary>
    public ItemLimit<T> PerGroup<TKey>(Func<T, TKey> key)
    {
        Grouping = new Grouping<T, TKey>(key);
        return this;
    }

    internal void Check(string block)
    {
        int lowest = Math.Min(AtLeast, AtMost ?? 0);
        if (lowest < 0)
        {
            throw new InvalidOperationException(
                FormattableString.Invariant($"A limit on block '{block}' is {lowest}, but a count cannot be negative."));
        }
    }
}
