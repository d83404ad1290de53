using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Searching;

/// <summary>Remembers selections by their exact bits. When it is full it forgets them all, which only costs time.</summary>
internal sealed class SelectionSet(int words)
{
    private const int MostWords = 1 << 20;

    private readonly List<ulong> _stored = [];

    // From a hash to where its selection is stored. Of two selections with one hash, only the first is remembered.
    private readonly Dictionary<ulong, int> _places = [];

    public void Clear()
    {
        _stored.Clear();
        _places.Clear();
    }

    /// <summary>False when the selection is known already.</summary>
    public bool Add(ReadOnlySpan<ulong> selection)
    {
        ulong hash = 0, weight = 1;
        foreach (ulong word in selection)
            hash += SplitMix.Mix(word + (weight += 0x9E3779B97F4A7C15));
        if (_places.TryGetValue(hash, out int place))
            return !selection.SequenceEqual(CollectionsMarshal.AsSpan(_stored).Slice(place, words));
        if (_stored.Count + words > MostWords || _places.Count > MostWords / 4)
            Clear();
        _places[hash] = _stored.Count;
        _stored.AddRange(selection);
        return true;
    }
}
