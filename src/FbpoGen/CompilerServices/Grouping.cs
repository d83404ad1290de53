namespace FbpoGen.CompilerServices;

/// <summary>Divides a block's items into groups, by a key of theirs.</summary>
internal abstract class Grouping<T>
{
    /// <summary>Writes each item's group. The groups are numbered from 0, in the order in which they first come.</summary>
    public abstract void Number(T[] items, Span<int> groups);

    public abstract object? KeyOf(T item);
}

/// <summary>A grouping whose keys keep their own type, so that none is boxed.</summary>
internal sealed class Grouping<T, TKey>(Func<T, TKey> key) : Grouping<T>
{
    private const int MostKeptGroups = 1024;

    // The tuple lets null be a group like any other.
    [ThreadStatic]
    private static Dictionary<ValueTuple<TKey>, int>? _spare;

    public override void Number(T[] items, Span<int> groups)
    {
        (Dictionary<ValueTuple<TKey>, int> numbers, _spare) = (_spare ?? [], null);
        for (int k = 0; k < items.Length; k++)
        {
            var group = new ValueTuple<TKey>(key(items[k]));
            if (!numbers.TryGetValue(group, out groups[k]))
                numbers.Add(group, groups[k] = numbers.Count);
        }

        if (numbers.Count > MostKeptGroups)
            return;
        numbers.Clear();
        _spare = numbers;
    }

    public override object? KeyOf(T item) => key(item);
}
