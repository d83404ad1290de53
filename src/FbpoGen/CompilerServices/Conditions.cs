using System.Collections.Immutable;
using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>The items that one solve requires or forbids, and the selections that it starts from. Immutable.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Conditions
{
    private readonly ImmutableList<(string Block, bool Chosen, object Items)> _fixed;
    private readonly ImmutableDictionary<string, object> _start;

    private Conditions(ImmutableList<(string, bool, object)> @fixed, ImmutableDictionary<string, object> start) =>
        (_fixed, _start) = (@fixed, start);

    /// <summary>No conditions.</summary>
    public static Conditions None { get; } = new([], ImmutableDictionary<string, object>.Empty);

    /// <summary>Adds items that must be chosen.</summary>
    public Conditions Require<T>(string block, IEnumerable<T>? items) => Fix(block, chosen: true, items);

    /// <summary>Adds items that must not be chosen.</summary>
    public Conditions Forbid<T>(string block, IEnumerable<T>? items) => Fix(block, chosen: false, items);

    /// <summary>Sets the selection that a block starts from, or none.</summary>
    public Conditions StartFrom<T>(string block, Selection<T>? selection) =>
        new(_fixed, selection is null ? _start.Remove(block) : _start.SetItem(block, selection));

    /// <summary>The positions of the items that equal a required item, or a forbidden one.</summary>
    internal int[] Fixed<T>(string block, bool chosen, T[] items)
    {
        HashSet<T> wanted =
            [.. _fixed.Where(entry => entry.Block == block && entry.Chosen == chosen).SelectMany(entry => (T[])entry.Items)];
        if (wanted.Count == 0)
            return [];
        int[] positions = [.. Enumerable.Range(0, items.Length).Where(k => wanted.Contains(items[k]))];
        wanted.ExceptWith(positions.Select(k => items[k]));
        return wanted.Count == 0
            ? positions
            : throw new ArgumentException(
                $"'{wanted.First()}' is {(chosen ? "required" : "forbidden")}, but block '{block}' has no such item.");
    }

    /// <summary>Where the items of the starting selection are now, since the data may have changed. Null without a start.</summary>
    internal List<int>? Start<T>(string block, T[] items)
    {
        if (_start.GetValueOrDefault(block) is not Selection<T> earlier)
            return null;
        ILookup<T, int>? positions = null;
        List<int> start = [];
        foreach ((T item, int index) in earlier.Zip(earlier.Indices))
        {
            bool stayed = index < items.Length && EqualityComparer<T>.Default.Equals(items[index], item);
            int position = stayed
                ? index
                : (positions ??= Enumerable.Range(0, items.Length).ToLookup(k => items[k]))[item].FirstOrDefault(-1);

            // An item that is gone from a block of the same size has most likely been updated in place.
            if (position >= 0 || earlier.BlockSize == items.Length)
                start.Add(position >= 0 ? position : index);
        }

        return start;
    }

    private Conditions Fix<T>(string block, bool chosen, IEnumerable<T>? items) =>
        items is null ? this : new(_fixed.Add((block, chosen, items.ToArray())), _start);
}
