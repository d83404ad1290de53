using System.Globalization;

namespace FbpoGen.CompilerServices;

/// <summary>The items of one block as a solve read them. It finds others among them by their key, or else by equality.</summary>
internal sealed class ItemList<T>(string block, T[] items, Func<T, object?>? key) : IItemList
{
    private ILookup<T, int>? _positions;

    public string Block => block;

    public T[] Items => items;

    public int Count => items.Length;

    public Grouping<T>? Grouping { get; set; }

    private IEqualityComparer<T> Comparer => key is null
        ? EqualityComparer<T>.Default
        : EqualityComparer<T>.Create((left, right) => Equals(key(left!), key(right!)), item => key(item)?.GetHashCode() ?? 0);

    private ILookup<T, int> Positions => _positions ??= Index();

    public string NameOf(int index) => NameOf(items[index]);

    public string GroupNameOf(int index) =>
        Grouping!.KeyOf(items[index]) is { } group ? Convert.ToString(group, CultureInfo.InvariantCulture) ?? "" : "null";

    public string[] KeyTexts()
    {
        if (key is null && !Array.TrueForAll(items, item => ItemKeys.IsPlain(item)))
        {
            throw new InvalidOperationException(
                $"Block '{block}' has no key, so its items cannot be stored. "
                + $"Give it one, as in [Block(Key = nameof({typeof(T).Name}.Id))].");
        }

        string[] texts = Array.ConvertAll(items, item => ItemKeys.Text(key is null ? item : key(item)));
        Dictionary<string, int> first = new(texts.Length);
        for (int k = 0; k < texts.Length; k++)
        {
            if (!first.TryAdd(texts[k], k))
                throw SharedKey(first[texts[k]], k);
        }

        return texts;
    }

    /// <summary>The selection of the items at some positions, which are in rising order.</summary>
    public Selection<T> SelectionOf(int[] indices) => new(items, indices, key is null ? static item => ItemKeys.Text(item) : NameOf);

    /// <summary>The positions of all that match any of the given items, each of which must have a match.</summary>
    public int[] Matching(T[] wanted, string role)
    {
        if (wanted.Length == 0)
            return [];
        if (key is not null)
        {
            int Find(T item) => Positions.Contains(item) ? Positions[item].Single() : throw Missing(item, role);
            return [.. wanted.Select(Find).Distinct().Order()];
        }

        // A few items are usually wanted among very many, so only those few are indexed.
        HashSet<T> missing = [.. wanted];
        int[] positions = [.. Enumerable.Range(0, items.Length).Where(k => missing.Contains(items[k]))];
        missing.ExceptWith(positions.Select(k => items[k]));
        return missing.Count == 0 ? positions : throw Missing(missing.First(), role);
    }

    /// <summary>
    /// One position for each of the given items, in rising order. Of several equal items, those that a selection names come first.
    /// </summary>
    public int[] Locate(IEnumerable<T> chosen)
    {
        IEqualityComparer<T> comparer = Comparer;
        bool IsAt(T item, int index) => index < items.Length && comparer.Equals(items[index], item);
        if (chosen is Selection<T> selection && selection.Zip(selection.Indices, IsAt).All(isAt => isAt))
            return [.. selection.Indices];

        HashSet<int> taken = [];
        foreach (T item in chosen)
        {
            if (!Positions.Contains(item))
                throw Missing(item, "chosen");
            if (!Positions[item].Any(taken.Add))
                throw new ArgumentException($"'{NameOf(item)}' is chosen more often than block '{block}' has it.");
        }

        return [.. taken.Order()];
    }

    /// <summary>Where the items of an earlier selection are now, since the data may have changed.</summary>
    public List<int> Follow(Selection<T> earlier)
    {
        List<int> start = [];
        foreach ((T item, int index) in earlier.Zip(earlier.Indices))
        {
            bool stayed = key is null && index < items.Length && EqualityComparer<T>.Default.Equals(items[index], item);
            int position = stayed ? index : Positions[item].FirstOrDefault(-1);

            // Without keys, an item that is gone from a block of the same size has most likely been updated in place.
            if (position >= 0)
                start.Add(position);
            else if (key is null && earlier.BlockSize == items.Length)
                start.Add(index);
        }

        return start;
    }

    /// <summary>The positions of the items that have stored keys. A key whose item is gone is passed over.</summary>
    public List<int> Follow(IReadOnlyList<string> keys)
    {
        HashSet<string> wanted = [.. keys];
        string[] texts = KeyTexts();
        return [.. Enumerable.Range(0, items.Length).Where(k => wanted.Contains(texts[k]))];
    }

    private string NameOf(T item) => ItemKeys.Text(key is null ? item : key(item));

    private ILookup<T, int> Index()
    {
        ILookup<T, int> positions = Enumerable.Range(0, items.Length).ToLookup(k => items[k], Comparer);
        if (key is not null && positions.FirstOrDefault(same => same.Count() > 1) is { } shared)
            throw SharedKey(shared.First(), shared.ElementAt(1));
        return positions;
    }

    private ArgumentException Missing(T item, string role) =>
        new($"'{NameOf(item)}' is {role}, but block '{block}' has no such item.");

    private InvalidOperationException SharedKey(int first, int second) =>
        new($"Items {first} and {second} of block '{block}' both have the key '{NameOf(second)}'. A key must name one item.");
}
