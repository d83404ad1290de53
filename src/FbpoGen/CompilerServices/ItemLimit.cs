using System.ComponentModel;
using System.Globalization;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A <see cref="LimitAttribute"/> whose members have been read.</summary>
/// <typeparam name="T">The type of the block's items.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ItemLimit<T>
{
    /// <inheritdoc cref="CountLimit.AtLeast"/>
    public int AtLeast { get; init; }

    /// <inheritdoc cref="CountLimit.AtMost"/>
    public int? AtMost { get; init; }

    /// <summary>Gives an item's group, or is null for an overall limit.</summary>
    public Func<T, object?>? Per { get; init; }

    /// <inheritdoc cref="BrokenLimit.Limit"/>
    public string? Text { get; init; }

    internal CountLimit For(string block, T[] items)
    {
        if (Math.Min(AtLeast, AtMost ?? 0) is < 0 and var count)
            throw new InvalidOperationException(
                FormattableString.Invariant($"A limit on block '{block}' is {count}, but a count cannot be negative."));
        if (Per is null)
            return new CountLimit { AtLeast = AtLeast, AtMost = AtMost, Text = Text };

        // The tuple lets null be a group like any other.
        Dictionary<ValueTuple<object?>, int> numbers = [];
        List<string> names = [];
        int[] groups = new int[items.Length];
        for (int k = 0; k < items.Length; k++)
        {
            object? key = Per(items[k]);
            if (numbers.TryAdd(new(key), names.Count))
                names.Add(key is null ? "null" : Convert.ToString(key, CultureInfo.InvariantCulture) ?? "");
            groups[k] = numbers[new(key)];
        }

        return new CountLimit { AtLeast = AtLeast, AtMost = AtMost, Groups = groups, GroupNames = names, Text = Text };
    }
}
