using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FbpoGen.CompilerServices;

/// <summary>
/// Copies a block's items, which a solution must hold since the user's collection may change. A service often solves over one
/// catalogue again and again, so a thread's solves share a copy for as long as the items are the very same.
/// </summary>
internal static class ItemCopies<T>
{
    // Fewer items are quicker to copy than to compare, and beside more the copy is a small part of a solve's memory.
    private const int FewestShared = 32, MostShared = 2048;

    private const int Places = 8;

    // Weak, so that the items live no longer than the solutions that have them.
    [ThreadStatic]
    private static WeakReference<T[]?>?[]? _latest;

    // A struct that holds references cannot be compared bit for bit, since the collector may move what they point to.
    private static bool CanCompare => !typeof(T).IsValueType || !RuntimeHelpers.IsReferenceOrContainsReferences<T>();

    /// <summary>An array with the items, which nothing may change.</summary>
    /// <param name="items">The user's collection.</param>
    /// <param name="block">The number of its block.</param>
    public static T[] Of(IEnumerable<T> items, int block)
    {
        if (items is not IList<T> { Count: >= FewestShared and <= MostShared } list || !CanCompare)
            return items.ToArray();
        WeakReference<T[]?> latest = (_latest ??= new WeakReference<T[]?>?[Places])[block % Places] ??= new(null);
        if (latest.TryGetTarget(out T[]? copy) && copy.Length == list.Count && HasJust(list, copy))
            return copy;
        copy = items.ToArray();
        latest.SetTarget(copy);
        return copy;
    }

    private static bool HasJust(IList<T> list, T[] copy)
    {
        if (list is T[] array)
            return AreIdentical(array, copy);
        if (list.GetType() == typeof(List<T>))
            return AreIdentical(CollectionsMarshal.AsSpan((List<T>)list), copy);
        for (int k = 0; k < copy.Length; k++)
        {
            T item = list[k];
            if (!AreIdentical(new ReadOnlySpan<T>(in item), new ReadOnlySpan<T>(in copy[k])))
                return false;
        }

        return true;
    }

    private static bool AreIdentical(ReadOnlySpan<T> items, ReadOnlySpan<T> copy)
    {
        if (typeof(T).IsValueType)
            return BytesOf(items).SequenceEqual(BytesOf(copy));
        for (int k = 0; k < items.Length; k++)
        {
            if (!ReferenceEquals(items[k], copy[k]))
                return false;
        }

        return true;
    }

    private static ReadOnlySpan<byte> BytesOf(ReadOnlySpan<T> items) => MemoryMarshal.CreateReadOnlySpan(
        ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(items)), items.Length * Unsafe.SizeOf<T>());
}
