using System.Numerics;
using System.Runtime.InteropServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The exact value of each of a block's forms at one selection. Moving to a nearby selection costs only the changes.
/// </summary>
internal sealed class ExactCursor(ItemTiles items, BlockForms forms)
{
    private readonly ulong[] _slots = Bits.Empty(items.Slots);
    private readonly ulong[] _items = Bits.Empty(items.Items);
    private readonly BigInteger[] _values = Array.ConvertAll(forms.Distinct, form => form.Constant);
    private readonly List<int> _added = [], _removed = [];

    public BigInteger ValueOf(IntegerForm? form) => form is null ? BigInteger.One : _values[forms.NumberOf(form)];

    /// <summary>A copy of the selection, as a set of items.</summary>
    public ulong[] Snapshot() => [.. _items];

    public void MoveTo(ulong[] slots)
    {
        FindChanges(slots);
        for (int f = 0; f < _values.Length && _added.Count + _removed.Count > 0; f++)
        {
            IntegerVector weights = forms.Distinct[f].Weights;
            _values[f] += weights.Sum(CollectionsMarshal.AsSpan(_added)) - weights.Sum(CollectionsMarshal.AsSpan(_removed));
        }
    }

    private void FindChanges(ulong[] slots)
    {
        _added.Clear();
        _removed.Clear();
        for (int word = 0; word < slots.Length; word++)
        {
            for (ulong changed = slots[word] ^ _slots[word]; changed != 0; changed &= changed - 1)
            {
                int slot = 64 * word + BitOperations.TrailingZeroCount(changed), item = items.ItemOf(slot);
                if (item < 0)
                    continue;
                Bits.Flip(_items, item);
                (Bits.Get(slots, slot) ? _added : _removed).Add(item);
            }

            _slots[word] = slots[word];
        }
    }
}
