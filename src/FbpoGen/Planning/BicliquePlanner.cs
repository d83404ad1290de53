using System.Numerics;
using FbpoGen.Methods.Intersecting;
using FbpoGen.Modeling;
using FbpoGen.Presolve;

namespace FbpoGen.Planning;

/// <summary>Prepares the one method that a biclique's graph has.</summary>
internal sealed class BicliquePlanner
{
    private readonly BicliquePart _part;
    private readonly ItemTable _table;
    private readonly long[] _rootBounds;

    public BicliquePlanner(BicliquePart part)
    {
        (_part, _table) = (part, new ItemTable(part));
        _rootBounds = DegreeBounds.OfRoots(_table);
        long gain = Math.Min(_rootBounds.Max(), MatchingBounds.OfWhole(_table));
        Bound = gain == DegreeBounds.None ? part.NoValue ?? 0 : (BigInteger)gain << _table.Scale.Exponent;
    }

    /// <summary>No biclique is heavier, and this is no less than the value of having none.</summary>
    public BigInteger Bound { get; }

    /// <summary>Its estimate is only that of making every root's table, since the search can take any time.</summary>
    public PartPlan Plan()
    {
        var items = new PlannedBlock
        {
            Name = _table.Side == 0 ? "rows" : "columns",
            Size = _table.Count,
            Rank = _table.Count,
            Method = SolveMethod.Intersect,
        };
        return new PartPlan([items], 1e-8 * ItemTable.PairsThrough(_part.Graph, 1 - _table.Side))
        {
            CreateEngine = (_, _) => new IntersectEngine(_part, _table, _rootBounds),
        };
    }
}
