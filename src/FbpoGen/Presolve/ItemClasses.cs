using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>
/// Drops a block's items that are zero in every form, and merges those that are parallel in every form. Parallel items
/// have gains of one sign whatever the other blocks do, so some optimum takes all of a class or none; an item that
/// points the other way is complemented first. This is unsound under count limits.
/// </summary>
internal sealed class ItemClasses
{
    private const int Dropped = -1;
    private const int FewestSampled = 1 << 15, MostChancePairs = 4;

    // Twice the item's class, plus one if it is complemented.
    private readonly int[] _codes;
    private readonly List<int> _leaders;

    private ItemClasses(int[] codes, List<int> leaders) => (_codes, _leaders) = (codes, leaders);

    private ItemClasses(IntegerVector[] forms)
    {
        ulong[] hashes = DirectionHash.Of(forms);
        _codes = new int[hashes.Length];
        _leaders = new List<int>(hashes.Length);
        int[] earlier = EarlierWithSameHash(hashes);
        for (int item = 0; item < hashes.Length; item++)
        {
            int direction = earlier[item] < 0 ? 0 : Compare(forms, earlier[item], item);
            if (direction != 0)
                _codes[item] = _codes[earlier[item]] + (direction < 0 ? 1 : 0);
            else if (hashes[item] == 0 && Pivot(forms, item) is null)
                _codes[item] = Dropped;
            else
            {
                _codes[item] = 2 * _leaders.Count;
                _leaders.Add(item);
            }
        }
    }

    public int Count => _leaders.Count;

    /// <summary>The classes, or null when each item is its own.</summary>
    public static ItemClasses? Find(IntegerVector[] forms)
    {
        var classes = new ItemClasses(forms);
        return classes.Count < forms[0].Length ? classes : null;
    }

    /// <summary>
    /// Whether merging is likely to pay. On a large block it costs as much as the rest of the preparation, so a sample must show that
    /// more than a few in a hundred items would go. Items that are left parallel are ties, which every method can handle.
    /// </summary>
    public static bool AreWorthFinding(IntegerVector[] forms)
    {
        int size = forms[0].Length;
        if (size < FewestSampled)
            return true;

        // If each item has c others in its class, about 128 c pairs of the sample are parallel. There is one from each stretch.
        int stretch = (int)Math.Sqrt(size) / 16;
        int[] sample = new int[size / stretch];
        for (int k = 0; k < sample.Length; k++)
            sample[k] = k * stretch + SplitMix.Sample(k, stretch);
        int classes = new ItemClasses(Array.ConvertAll(forms, form => form.Pick(sample))).Count;
        return sample.Length - classes > MostChancePairs || HasParallelNeighbours(forms, sample);
    }

    public static bool AreSame(ItemClasses? first, ItemClasses? second) =>
        first is null || second is null ? first == second : first == second || first._codes.AsSpan().SequenceEqual(second._codes);

    /// <summary>Reads what <see cref="Write"/> wrote for a block of so many items.</summary>
    /// <exception cref="InvalidDataException">The data is not that.</exception>
    public static ItemClasses Read(BinaryReader reader, int items)
    {
        int[] codes = Array.ConvertAll(reader.ReadIndices(2 * items + 1), code => code + Dropped);
        List<int> leaders = [];
        for (int item = 0; item < codes.Length; item++)
        {
            if (codes[item] == 2 * leaders.Count)
                leaders.Add(item);
            else if (codes[item] > 2 * leaders.Count)
                throw new InvalidDataException("An item comes before the first of its class.");
        }

        return codes.Length == items
            ? new ItemClasses(codes, leaders)
            : throw new InvalidDataException("The classes are another block's.");
    }

    public void Write(BinaryWriter writer) => writer.WriteIndices(Array.ConvertAll(_codes, code => code - Dropped));

    /// <summary>One of the forms that the classes were found from, with a weight per class.</summary>
    public IntegerForm Merge(IntegerForm form)
    {
        IntegerVector weights = form.Weights;
        bool small = weights.BitLength + IntegerVector.BitLengthOf(weights.Length) <= IntegerVector.SmallBits;
        if (small)
            return new IntegerForm(IntegerVector.Own(Merge(weights.Small, out long shift)), form.Constant + shift);
        BigInteger[] entries = [.. Enumerable.Range(0, weights.Length).Select(item => weights[item])];
        return new IntegerForm(IntegerVector.Own(Merge<BigInteger>(entries, out BigInteger largeShift)), form.Constant + largeShift);
    }

    /// <summary>Each class follows its first item.</summary>
    public ulong[] Restrict(ulong[] items)
    {
        ulong[] classes = Bits.Empty(Count);
        for (int k = 0; k < Count; k++)
            classes[k >> 6] |= Bits.Get(items, _leaders[k]) ? 1UL << k : 0;
        return classes;
    }

    public ulong[] Expand(ulong[] classes)
    {
        ulong[] items = Bits.Empty(_codes.Length);
        for (int item = 0; item < _codes.Length; item++)
        {
            int code = _codes[item];
            if (code != Dropped)
                items[item >> 6] |= ((classes[code >> 7] >> (code >> 1) ^ (uint)code) & 1) << item;
        }

        return items;
    }

    /// <summary>For each item, the first one with its hash, or −1 if that is itself or the hash is 0.</summary>
    private static int[] EarlierWithSameHash(ulong[] hashes)
    {
        // An entry holds an item plus one, under the top half of its hash.
        const ulong Top = ~0UL << 32;
        ulong[] table = new ulong[BitOperations.RoundUpToPowerOf2((uint)(hashes.Length + hashes.Length / 2 + 1))];
        int[] earlier = new int[hashes.Length];
        int mask = table.Length - 1;
        for (int start = 0; start < hashes.Length; start += 64)
        {
            // Reading a run's places first has them all on their way from memory at once.
            int end = Math.Min(hashes.Length, start + 64);
            for (int item = start; item < end; item++)
                earlier[item] = (int)table[(int)hashes[item] & mask];
            for (int item = start; item < end; item++)
            {
                int place = (int)hashes[item] & mask;
                while (table[place] != 0 && ((table[place] ^ hashes[item]) & Top) != 0)
                    place = (place + 1) & mask;
                earlier[item] = (int)table[place] - 1;
                if (earlier[item] < 0 && hashes[item] != 0)
                    table[place] = (hashes[item] & Top) + (uint)item + 1;
            }
        }

        return earlier;
    }

    // In sorted data, the items of a class are in one stretch.
    private static bool HasParallelNeighbours(IntegerVector[] forms, int[] sample) =>
        Array.FindAll(sample, item => item > 0 && Pivot(forms, item) is not null && Compare(forms, item, item - 1) != 0).Length
        > sample.Length / 32;

    private static IntegerVector? Pivot(IntegerVector[] forms, int item)
    {
        foreach (IntegerVector form in forms)
        {
            if (form.SignAt(item) != 0)
                return form;
        }

        return null;
    }

    /// <summary>1 when the items point the same way, −1 when they are opposite, and otherwise 0.</summary>
    private static int Compare(IntegerVector[] forms, int leader, int item)
    {
        IntegerVector pivot = Pivot(forms, leader)!;
        foreach (IntegerVector form in forms)
        {
            bool proportional = form.BitLength + pivot.BitLength <= IntegerVector.SmallBits
                ? form.Small[item] * pivot.Small[leader] == form.Small[leader] * pivot.Small[item]
                : form[item] * pivot[leader] == form[leader] * pivot[item];
            if (!proportional)
                return 0;
        }

        return pivot.SignAt(leader) * pivot.SignAt(item);
    }

    private T[] Merge<T>(ReadOnlySpan<T> weights, out T shift)
        where T : struct, INumber<T>
    {
        var merged = new T[Count];
        shift = T.Zero;
        for (int item = 0; item < _codes.Length; item++)
        {
            int code = _codes[item];
            if (code == Dropped)
                continue;
            bool complemented = (code & 1) != 0;
            merged[code >> 1] += complemented ? -weights[item] : weights[item];
            if (complemented)
                shift += weights[item];
        }

        return merged;
    }
}
