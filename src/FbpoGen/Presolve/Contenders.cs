using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>
/// Thins out items under count limits, exactly. One item beats another of its group if it gains at least as much at every gradient in
/// question: it is no worse in each form whose sign is known, and the same in every other. Of identical items, the first beats the
/// rest. If as many beat an item as its group has places, a selection with it leaves one of those out, and loses nothing by a swap.
/// </summary>
/// <param name="groupOf">Each item's group.</param>
/// <param name="forms">Each form, with the sign of its multiple in the gradient, or 0 if that may have either.</param>
/// <param name="meter">Counts the work.</param>
internal sealed class Contenders(int[] groupOf, (IntegerVector Form, int Sign)[] forms, WorkMeter meter)
{
    // An item is compared with no more than this many of those that are kept, which are the likeliest to beat it.
    private const int MostCompared = 1024;
    private const long ComparisonWork = 20;

    private readonly (IntegerVector Form, int Sign)[] _signed = Array.FindAll(forms, form => form.Sign != 0);
    private readonly (IntegerVector Form, int Sign)[] _unsigned = Array.FindAll(forms, form => form.Sign == 0);

    /// <summary>
    /// Leaves only the items that may be needed, and returns how many of those are distinct. If the meter is stopped, what it
    /// leaves means nothing.
    /// </summary>
    /// <param name="items">The items.</param>
    /// <param name="placesAt">For the item at an index of that list, the most of these items that its group may have.</param>
    public int Keep(List<int> items, Func<int, int> placesAt)
    {
        (int Item, int Places)[] sorted = [.. items.Select((item, k) => (item, placesAt(k)))];
        Sort(sorted);

        items.Clear();
        int distinct = 0, firstRival = 0, beatenBy = 0;
        long work = 0;
        for (int k = 0; k < sorted.Length && meter.Spend(work); k++)
        {
            (int item, int places) = sorted[k];
            if (k > 0 && CompareUnsigned(sorted[k - 1].Item, item) != 0)
                firstRival = items.Count;
            bool isCopy = k > 0 && Compare(sorted[k - 1].Item, item) == 0;
            (beatenBy, work) = isCopy ? (beatenBy + 1, 10) : CountBeating(item, items, firstRival, places);
            if (beatenBy >= places)
                continue;
            items.Add(item);
            distinct += isCopy ? 0 : 1;
        }

        return distinct;
    }

    // In this order, whatever beats an item comes before it. After a stop it takes all as equal, which ends the sort soon.
    private void Sort((int Item, int Places)[] items) => Array.Sort(items, (first, second) =>
    {
        if (!meter.Spend(ComparisonWork))
            return 0;
        int order = Compare(first.Item, second.Item);
        return order != 0 ? order : first.Item.CompareTo(second.Item);
    });

    private (int Count, long Work) CountBeating(int item, List<int> kept, int first, int enough)
    {
        int count = 0, next = first, end = Math.Min(kept.Count, first + MostCompared);
        for (; next < end && count < enough; next++)
            count += IsNoWorse(kept[next], item) ? 1 : 0;
        return (count, 10 + 5 * (next - first));
    }

    private bool IsNoWorse(int item, int other)
    {
        foreach ((IntegerVector form, int sign) in _signed)
        {
            if (sign * form.Compare(item, other) < 0)
                return false;
        }

        return true;
    }

    private int Compare(int first, int second)
    {
        int order = CompareUnsigned(first, second);
        for (int k = 0; order == 0 && k < _signed.Length; k++)
            order = -_signed[k].Sign * _signed[k].Form.Compare(first, second);
        return order;
    }

    private int CompareUnsigned(int first, int second)
    {
        int order = groupOf[first].CompareTo(groupOf[second]);
        for (int k = 0; order == 0 && k < _unsigned.Length; k++)
            order = _unsigned[k].Form.Compare(first, second);
        return order;
    }
}
