using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Intersecting;

/// <summary>
/// A graph as the search sees it. The vertices of one side are the items, which it chooses. Those of the other are the rows, which
/// follow. Items are numbered by falling degree, and a biclique's last item is its root. Threads share it.
/// </summary>
internal sealed class ItemTable
{
    // The sum of the gains takes at most this many bits, so that a double holds it exactly.
    private const int MostBits = 52;

    private readonly BicliquePart _part;
    private readonly int[] _vertices;
    private readonly bool[] _isHarmless;

    public ItemTable(BicliquePart part)
    {
        BipartiteGraph graph = part.Graph;
        (_part, Side) = (part, PairsThrough(graph, 1) <= PairsThrough(graph, 0) ? 0 : 1);
        (LeastItems, LeastRows) = (Math.Max(1, part.Least[Side]), Math.Max(1, part.Least[1 - Side]));
        _vertices = [.. Indices.Below(graph.Sizes[Side]).OrderByDescending(vertex => graph.Neighbours(Side, vertex).Length)];
        Scale = new ImageScale(Math.Max(0, (int)graph.Weights.SignedTotals().Positive.GetBitLength() + 1 - MostBits));

        List<int> items = [], rows = [];
        List<long> gains = [];
        _isHarmless = new bool[Count];
        for (int item = 0; item < Count; item++)
        {
            _isHarmless[item] = true;
            foreach (int edge in graph.Edges(Side, _vertices[item]))
            {
                items.Add(item);
                rows.Add(graph.Ends[1 - Side][edge]);
                gains.Add(RoundUp(BigInteger.Max(0, graph.Weights[edge])));
                _isHarmless[item] &= graph.Weights.SignAt(edge) > 0;
            }
        }

        Gains = new BipartiteGraph([Count, graph.Sizes[1 - Side]], [[.. items], [.. rows]], IntegerVector.Own(gains.ToArray()));
        CommonGain = gains.TrueForAll(gain => gain == gains[0]) ? gains.FirstOrDefault() : null;
    }

    /// <summary>The side of the part's graph that has the items.</summary>
    public int Side { get; }

    public int Count => _vertices.Length;

    public int LeastItems { get; }

    public int LeastRows { get; }

    /// <summary>
    /// The items on side 0 and the rows on side 1. An edge's gain is at least its weight on the scale, and at least 0.
    /// </summary>
    public BipartiteGraph Gains { get; }

    /// <summary>The gain of every edge, if they all have the same.</summary>
    public long? CommonGain { get; }

    public ImageScale Scale { get; }

    /// <summary>
    /// The number of paths of two edges through a side's vertices. The roots' tables have half as many entries in all.
    /// </summary>
    public static double PairsThrough(BipartiteGraph graph, int side) =>
        Enumerable.Range(0, graph.Sizes[side]).Sum(vertex => Math.Pow(graph.Neighbours(side, vertex).Length, 2));

    /// <summary>Whether an item has no negative weight, so that adding it never loses if it costs no row.</summary>
    public bool IsHarmless(int item) => _isHarmless[item];

    /// <summary>The least sum of gains that a biclique of this weight can have.</summary>
    public long Need(BigInteger target) => RoundUp(BigInteger.Clamp(target, 0, BigInteger.One << (MostBits + 1 + Scale.Exponent)));

    /// <inheritdoc cref="BicliquePart.Respond"/>
    public Scheduling.Candidate? Respond(IEnumerable<int> items) => _part.Respond(Side, [.. items.Select(item => _vertices[item])]);

    private long RoundUp(BigInteger weight) => (long)-(-weight >> Scale.Exponent);
}
