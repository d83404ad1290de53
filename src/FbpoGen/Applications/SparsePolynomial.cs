using System.Diagnostics;
using FbpoGen.Heuristics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>
/// A table's objective written monomial by monomial, for a table too large to be dense. The modes' variables follow one another.
/// Those that the blocks require or forbid are replaced by their values.
/// </summary>
internal sealed class SparsePolynomial
{
    private readonly SparseTable _table;
    private readonly Block[] _blocks;
    private readonly bool _hasSpins;
    private readonly int[] _firsts;
    private readonly Func<int, int>[] _indices;

    // For each variable, whether it is sure to be chosen, or null if it is free.
    private readonly bool?[] _fixed;

    public SparsePolynomial(SparseTable table, Block[] blocks)
    {
        table.CheckComplete();
        (_table, _blocks, _hasSpins) = (table, blocks, blocks[0].Domain == Domain.Spin);
        if (_hasSpins && Math.ScaleB(table.Entries.Count, blocks.Length) > TableData.MostExpandedEntries)
            throw new UnsuitableInputException(
                "Multiplied out over spins, the sparse table is over the limit of 25 million products.");
        _firsts = [.. blocks.Select((_, mode) => blocks.Take(mode).Sum(block => block.Size))];
        _indices = [.. blocks.Select((_, mode) => table.IndicesIn(mode))];
        _fixed = new bool?[blocks.Sum(block => block.Size)];
        for (int mode = 0; mode < blocks.Length; mode++)
        {
            foreach (int item in blocks[mode].Required)
                _fixed[_firsts[mode] + item] = true;
            foreach (int item in blocks[mode].Forbidden)
                _fixed[_firsts[mode] + item] = false;
        }

        Debug.Assert(!_hasSpins || !_fixed.Contains(false), "A forbidden spin would be −1, not 0.");
    }

    public Polynomial Build(Rational constant, Sense sense)
    {
        IEnumerable<Monomial> products = Enumerable.Range(0, _table.Entries.Count)
            .Select(place => (Place: place, Variables: VariablesOf(place)))
            .Where(entry => Array.TrueForAll(entry.Variables, variable => _fixed[variable] != false))
            .Select(entry => new Monomial(_table.Entries[entry.Place], Array.FindAll(entry.Variables, IsFree)));
        IEnumerable<Monomial> monomials = _hasSpins ? products.SelectMany(Expansion.OfSpins) : products;
        return new Polynomial(new Block("indices", _fixed.Length), monomials.Append(new Monomial(constant)), sense);
    }

    /// <summary>
    /// A first guess. From everything chosen, each mode in turn gives its best response to the others. From nothing chosen, where the
    /// solver would start, no single flip changes a product.
    /// </summary>
    public ulong[] Guess(int direction, CancellationToken cancellationToken)
    {
        double[] entries = FloatTable.Of(new DenseTable([_table.Entries.Count], _table.Entries)).Entries;
        ulong[][] all = Split(Bits.Where(_fixed.Length, _ => true));
        var climb = new TableClimb(_blocks, direction);
        ulong[][] top = climb.Improve(all, (mode, values) => GainsIn(mode, entries, values), cancellationToken);
        int[] chosen = [.. top.SelectMany((selection, mode) => Bits.ToIndices(selection).Select(item => _firsts[mode] + item))];
        return Bits.Of(_fixed.Length, chosen);
    }

    /// <summary>Turns a selection of the polynomial's variables into one per mode.</summary>
    public ulong[][] Split(ulong[] chosen)
    {
        ulong[][] modes = Array.ConvertAll(_blocks, block => Bits.Empty(block.Size));
        for (int mode = 0; mode < modes.Length; mode++)
        {
            for (int item = 0, variable = _firsts[mode]; item < _blocks[mode].Size; item++, variable++)
            {
                if (_fixed[variable] ?? Bits.Get(chosen, variable))
                    Bits.Set(modes[mode], item);
            }
        }

        return modes;
    }

    private bool IsFree(int variable) => _fixed[variable] is null;

    private int VariableOf(int place, int mode) => _firsts[mode] + _indices[mode](place);

    private int[] VariablesOf(int place) => Array.ConvertAll(Indices.Below(_blocks.Length), mode => VariableOf(place, mode));

    private double[] GainsIn(int mode, double[] entries, double[][] values)
    {
        double[] gains = new double[_blocks[mode].Size];
        for (int place = 0; place < entries.Length; place++)
        {
            double product = entries[place];
            for (int j = 0; j < _blocks.Length; j++)
                product *= j == mode ? 1 : values[j][_indices[j](place)];
            gains[_indices[mode](place)] += product;
        }

        return gains;
    }
}
