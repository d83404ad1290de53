using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// The items of one block that are neither required nor forbidden, and the limits that are left on them. They are numbered from 0,
/// group by group. One instance serves one solve after another, and allocates only to grow.
/// </summary>
internal sealed class OpenChoices
{
    private Scratch _positions, _groups, _marks, _picks;
    private int _groupCount, _blockSize, _chosenCount;
    private int[] _required = [];

    private enum Mark : byte
    {
        Open,
        Forbidden,
        Chosen,
    }

    public int Count { get; private set; }

    /// <summary>Whether the items are just the block's own, in its order.</summary>
    public bool IsWholeBlock { get; private set; }

    /// <summary>Whether some subset of the items breaks a limit.</summary>
    public bool IsLimited { get; private set; }

    /// <summary>How many may be chosen in all. Some valid selection has each count in it.</summary>
    public CountRange Total { get; private set; }

    public ReadOnlySpan<int> Required => _required;

    /// <summary>Each item's position in the block, unless <see cref="IsWholeBlock"/>.</summary>
    public ReadOnlySpan<int> Positions => _positions.Take<int>(Count);

    /// <summary>A block without a grouping is one group.</summary>
    public ReadOnlySpan<ItemRun> Groups => _groups.Take<ItemRun>(_groupCount);

    /// <summary>Takes a block with nothing fixed and no groups. False if no selection meets its limit.</summary>
    public bool TryLoad(int size, CountRange total)
    {
        (_blockSize, Count, _required, _groupCount, IsWholeBlock) = (size, size, [], 1, true);
        _groups.Take<ItemRun>(1)[0] = new ItemRun(0, size, new CountRange(0, size));
        return TrySettle(total);
    }

    /// <summary>Takes any block. False if no selection meets its limits.</summary>
    /// <param name="groupOf">The group of each of its items. The groups are numbered from 0, with no gap.</param>
    /// <param name="each">The limit on each group.</param>
    /// <param name="total">The limit on the whole block.</param>
    /// <param name="required">The positions of the required items, each once.</param>
    /// <param name="forbidden">Those of the forbidden items.</param>
    public bool TryLoad(ReadOnlySpan<int> groupOf, CountRange each, CountRange total, int[] required, ReadOnlySpan<int> forbidden)
    {
        (_blockSize, _required, _groupCount, IsWholeBlock) = (groupOf.Length, required, 0, false);
        Span<Mark> marks = MarkRequired();
        foreach (int position in forbidden)
        {
            if (marks[position] == Mark.Chosen)
                return false;
            marks[position] = Mark.Forbidden;
        }

        foreach (int group in groupOf)
            _groupCount = Math.Max(_groupCount, group + 1);
        Span<ItemRun> groups = _groups.Take<ItemRun>(_groupCount);
        groups.Fill(new ItemRun(0, 0, each));
        foreach (int position in required)
        {
            ref ItemRun group = ref groups[groupOf[position]];
            group.Range = new CountRange(group.Range.Least - 1, group.Range.Most - 1);
        }

        SortByGroup(groupOf, marks, groups);
        return TrySettle(total);
    }

    /// <summary>
    /// The best selection for one gain per item, by the rule that <see cref="Greedy"/> explains. Under limits, its gains are moved to
    /// the front of the given ones, and the rest are spoiled.
    /// </summary>
    /// <returns>The chosen items, valid until the next call.</returns>
    public ReadOnlySpan<int> Choose<T>(Span<T> gains)
        where T : unmanaged, IBinaryInteger<T>
    {
        Span<int> items = _picks.Take<int>(Count);
        if (!IsLimited)
        {
            _chosenCount = TakePositive<T>(gains, items);
            return items[.._chosenCount];
        }

        for (int item = 0; item < items.Length; item++)
            items[item] = item;
        (int mandatory, int nominated) = IsWholeBlock ? (0, Count) : Nominate(gains, items);

        Span<T> candidates = gains[mandatory..nominated];
        Span<int> candidateItems = items[mandatory..nominated];
        int positive = Largest.Partition(candidates, candidateItems, T.Zero, orEqual: false);
        int taken = Math.Clamp(positive, Total.Least - mandatory, Total.Most - mandatory);
        if (taken < positive)
            Largest.MoveToFront(candidates[..positive], candidateItems, taken);
        else if (taken > positive)
            Largest.MoveToFront(candidates[positive..], candidateItems[positive..], taken - positive);
        _chosenCount = mandatory + taken;
        return items[.._chosenCount];
    }

    /// <summary>The sum of the gains of the best selection. The gains are spoiled, and so is the last choice.</summary>
    public T BestSum<T>(Span<T> gains)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (IsWholeBlock && Total is { Least: 0, Most: > 0 and <= 4 })
            return SumOfBestFew<T>(gains, Total.Most);
        T sum = T.Zero;
        foreach (T gain in IsLimited ? gains[..Choose(gains).Length] : gains)
            sum += IsLimited ? gain : Words.PositivePart(gain);
        return sum;
    }

    /// <summary>The positions in the block of the items that were last chosen and of the required ones, in rising order.</summary>
    public int[] ChosenPositions()
    {
        ReadOnlySpan<int> items = _picks.Take<int>(_chosenCount);
        if (items.Length + _required.Length == 0 || (IsWholeBlock && !IsLimited))
            return items.ToArray();
        int[] chosen = new int[items.Length + _required.Length];
        Span<Mark> marks = MarkRequired();
        ReadOnlySpan<int> positions = IsWholeBlock ? [] : Positions;
        foreach (int item in items)
            marks[IsWholeBlock ? item : positions[item]] = Mark.Chosen;
        for (int position = 0, next = 0; next < chosen.Length; position++)
        {
            chosen[next] = position;
            next += marks[position] == Mark.Chosen ? 1 : 0;
        }

        return chosen;
    }

    private static int TakePositive<T>(ReadOnlySpan<T> gains, Span<int> items)
        where T : unmanaged, IBinaryInteger<T>
    {
        int count = 0;
        for (int item = 0; item < gains.Length; item++)
        {
            items[count] = item;
            count += gains[item] > T.Zero ? 1 : 0;
        }

        return count;
    }

    // Each gain sinks through the four best so far, with no branch to mispredict. Two gains always differ by a number that fits.
    private static T SumOfBestFew<T>(ReadOnlySpan<T> gains, int most)
        where T : unmanaged, IBinaryInteger<T>
    {
        (T first, T second, T third, T fourth) = (T.Zero, T.Zero, T.Zero, T.Zero);
        foreach (T gain in gains)
        {
            T rest = gain, rise = Words.PositivePart(rest - first);
            (first, rest) = (first + rise, rest - rise);
            rise = Words.PositivePart(rest - second);
            (second, rest) = (second + rise, rest - rise);
            rise = Words.PositivePart(rest - third);
            (third, rest) = (third + rise, rest - rise);
            fourth += Words.PositivePart(rest - fourth);
        }

        return first + (most > 1 ? second : T.Zero) + (most > 2 ? third : T.Zero) + (most > 3 ? fourth : T.Zero);
    }

    private Span<Mark> MarkRequired()
    {
        Span<Mark> marks = _marks.Take<Mark>(_blockSize);
        marks.Clear();
        foreach (int position in _required)
            marks[position] = Mark.Chosen;
        return marks;
    }

    private void SortByGroup(ReadOnlySpan<int> groupOf, ReadOnlySpan<Mark> marks, Span<ItemRun> groups)
    {
        for (int position = 0; position < marks.Length; position++)
            groups[groupOf[position]].Size += marks[position] == Mark.Open ? 1 : 0;

        // Each run is filled from its end, which leaves its start where it belongs.
        Count = 0;
        foreach (ref ItemRun group in groups)
        {
            Count += group.Size;
            (group.Start, group.Range) = (Count, group.Range.Without(0, group.Size));
        }

        Span<int> positions = _positions.Take<int>(Count);
        for (int position = marks.Length - 1; position >= 0; position--)
        {
            if (marks[position] == Mark.Open)
                positions[--groups[groupOf[position]].Start] = position;
        }
    }

    private bool TrySettle(CountRange total)
    {
        int least = 0, most = 0;
        foreach (ItemRun group in Groups)
        {
            if (group.Range.IsEmpty)
                return false;
            (least, most) = (least + group.Range.Least, most + group.Range.Most);
        }

        total = total.Without(_required.Length, Count);
        Total = total.Within(new CountRange(least, most));
        IsLimited = Total != new CountRange(0, Count);
        return !Total.IsEmpty;
    }

    // Moves each group's mandatory items to the front, and its candidates behind all of those.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (int Mandatory, int Nominated) Nominate<T>(Span<T> gains, Span<int> items)
        where T : unmanaged, IBinaryInteger<T>
    {
        int mandatory = 0, nominated = 0;
        foreach ((int start, int size, (int least, int most)) in Groups)
        {
            Largest.MoveToFront(gains.Slice(start, size), items[start..], most);
            Largest.MoveToFront(gains.Slice(start, most), items[start..], least);
            for (int rank = 0; rank < most; rank++)
            {
                (T gain, int item) = (gains[start + rank], items[start + rank]);
                int place = rank < least ? mandatory++ : nominated;
                (gains[nominated], items[nominated]) = (gains[place], items[place]);
                (gains[place], items[place]) = (gain, item);
                nominated++;
            }
        }

        return (mandatory, nominated);
    }
}

/// <summary>The open items of one group, and how many of them may be chosen.</summary>
internal record struct ItemRun(int Start, int Size, CountRange Range);
