using FbpoGen.Modeling.Tables;
using Rationals;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>A coefficient times variables that have been placed, each in a block of its own.</summary>
internal readonly record struct PlacedProduct(Rational Coefficient, (int Block, int Index)[] Places);

/// <summary>
/// Turns sums of placed products into terms. The products on each set of blocks form a table, which is factored unless it is far too
/// sparse to build. All the sums share one allowance of memory.
/// </summary>
internal sealed class TermTables(Placement placement)
{
    private readonly Dictionary<(int Block, int Index), Factor> _units = [];
    private double _room = TableData.MostExpandedEntries;

    /// <summary>Whether some sum did not fit, and has lost terms.</summary>
    public bool IsOverfull => _room < 0;

    public List<Term> TermsOf(IEnumerable<PlacedProduct> products)
    {
        List<Term> terms = [];
        foreach (IGrouping<int[], PlacedProduct> table in products
            .Select(product => product with { Places = [.. product.Places.Order()] })
            .GroupBy(product => Array.ConvertAll(product.Places, place => place.Block), IndexListComparer.Instance))
        {
            Block[] blocks = Array.ConvertAll(table.Key, block => placement.Blocks[block]);
            double count = TableData.CountOf(blocks.Select(block => block.Size));
            bool isWorthBuilding = count <= _room && (blocks.Length <= 2 || count <= 1000.0 * table.Count());
            terms.AddRange(isWorthBuilding ? Factored(table, blocks, (int)count) : OneByOne(table));
        }

        return terms;
    }

    private List<Term> Factored(IEnumerable<PlacedProduct> table, Block[] blocks, int count)
    {
        _room -= count;
        Weights values = Weights.From(table.Select(product => product.Coefficient));
        int[] positions = [.. table.Select(
            product => product.Places.Aggregate(0, (p, place) => p * placement.Blocks[place.Block].Size + place.Index))];
        return TableFactoring.ToTerms(
            blocks, new Weights(Scattering.Scatter(values.Numerators, positions, count), values.Denominator));
    }

    private IEnumerable<Term> OneByOne(IEnumerable<PlacedProduct> table)
    {
        foreach ((int block, int index) in table.SelectMany(product => product.Places).Where(place => !_units.ContainsKey(place)))
        {
            _room -= placement.Blocks[block].Size;
            if (IsOverfull)
                return [];
            _units[(block, index)] = TableFactoring.Unit(placement.Blocks[block], index);
        }

        return table.Select(product => new Term(product.Coefficient, Array.ConvertAll(product.Places, place => _units[place])));
    }
}
