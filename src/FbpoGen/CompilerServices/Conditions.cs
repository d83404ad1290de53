using System.Collections.Immutable;
using System.ComponentModel;

namespace FbpoGen.CompilerServices;

/// <summary>The items that one solve requires or forbids, and the selections that it starts from. Immutable.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Conditions
{
    private static readonly ImmutableDictionary<string, object> NoStart = ImmutableDictionary<string, object>.Empty;

    private readonly ImmutableList<(string Block, bool Chosen, object Items)> _fixed;
    private readonly ImmutableDictionary<string, object> _start;

    private Conditions(ImmutableList<(string, bool, object)> @fixed, ImmutableDictionary<string, object> start, SelectionKeys? keys) =>
        (_fixed, _start, StartKeys) = (@fixed, start, keys);

    /// <summary>No conditions.</summary>
    public static Conditions None { get; } = new([], NoStart, keys: null);

    /// <summary>The stored keys to start from. There are then no starting selections.</summary>
    internal SelectionKeys? StartKeys { get; }

    /// <summary>Adds items that must be chosen.</summary>
    public Conditions Require<T>(string block, IEnumerable<T>? items) => Fix(block, chosen: true, items);

    /// <summary>Adds items that must not be chosen.</summary>
    public Conditions Forbid<T>(string block, IEnumerable<T>? items) => Fix(block, chosen: false, items);

    /// <summary>Sets the selection that a block starts from, or none.</summary>
    public Conditions StartFrom<T>(string block, Selection<T>? selection) =>
        new(_fixed, selection is null ? _start.Remove(block) : _start.SetItem(block, selection), keys: null);

    /// <summary>Sets the keys that all the blocks start from, or none.</summary>
    public Conditions StartFromKeys(SelectionKeys? keys) => new(_fixed, NoStart, keys);

    /// <summary>The positions of the items that match a required item, or a forbidden one.</summary>
    internal int[] Fixed<T>(string block, bool chosen, ItemList<T> items) => items.Matching(
        [.. _fixed.Where(entry => entry.Block == block && entry.Chosen == chosen).SelectMany(entry => (T[])entry.Items)],
        chosen ? "required" : "forbidden");

    /// <summary>The positions that a block starts from. Null without a start.</summary>
    internal List<int>? Start<T>(string block, ItemList<T> items)
    {
        if (StartKeys is not null)
            return items.Follow(StartKeys.Blocks.GetValueOrDefault(block, []));
        return _start.GetValueOrDefault(block) is Selection<T> earlier ? items.Follow(earlier) : null;
    }

    private Conditions Fix<T>(string block, bool chosen, IEnumerable<T>? items) =>
        items is null ? this : new(_fixed.Add((block, chosen, items.ToArray())), _start, StartKeys);
}
