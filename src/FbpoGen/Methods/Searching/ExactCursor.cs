using System.Numerics;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The exact value of each of a block's forms at one selection. Moving to a nearby selection reads only the
/// weights that change.
/// </summary>
internal sealed class ExactCursor(ItemTiles items, BlockForms forms)
{
    private readonly ulong[] _slots = Bits.Empty(items.Slots);
    private readonly ulong[] _items = Bits.Empty(items.Items);
    private readonly BigInteger[] _values = Array.ConvertAll(forms.Distinct, form => form.Constant);

    // The items that the current move adds and removes. As sets, they have the weights read in order, which is far quicker.
    private readonly ulong[] _added = Bits.Empty(items.Items), _removed = Bits.Empty(items.Items);

    public BigInteger ValueOf(IntegerForm? form) => form is null ? BigInteger.One : _values[forms.NumberOf(form)];

    /// <summary>A copy of the selection, as a set of items.</summary>
    public ulong[] Snapshot() => [.. _items];

    public void MoveTo(ulong[] slots)
    {
        if (!FindChanges(slots))
            return;
        for (int word = 0; word < _items.Length; word++)
        {
            ulong changed = _added[word];
            (_added[word], _removed[word]) = (changed & ~_items[word], changed & _items[word]);
            _items[word] ^= changed;
        }

        for (int f = 0; f < _values.Length; f++)
            _values[f] += forms.Distinct[f].Weights.Sum(_added) - forms.Distinct[f].Weights.Sum(_removed);
        Array.Clear(_added);
    }

    // Marks each item that changes among the added ones. False if none does.
    private bool FindChanges(ulong[] slots)
    {
        bool hasChanged = false;
        for (int word = 0; word < slots.Length; word++)
        {
            for (ulong changed = slots[word] ^ _slots[word]; changed != 0; changed &= changed - 1)
            {
                int item = items.ItemOf(64 * word + BitOperations.TrailingZeroCount(changed));
                if (item < 0)
                    continue;
                Bits.Set(_added, item);
                hasChanged = true;
            }

            _slots[word] = slots[word];
        }

        return hasChanged;
    }
}
