using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>The search for a graph's heaviest biclique: vertices on each side, of which every two across are joined.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Least">The least size of each side. Both are 0, or neither is.</param>
internal sealed record BicliquePart(BipartiteGraph Graph, int[] Least)
{
    /// <summary>Where the empty biclique is too small, this stands for having none. It is below every weight.</summary>
    public BigInteger? NoValue { get; } = Least[0] == 0 ? null : Graph.Weights.SignedTotals().Negative - 1;

    public Candidate Empty => new(NoValue ?? 0, [Bits.Empty(Graph.Sizes[0]), Bits.Empty(Graph.Sizes[1])]);

    /// <exception cref="InvalidDataException">The data is not a part.</exception>
    public static BicliquePart Read(BinaryReader reader)
    {
        if ((reader.ReadIndices(Block.MostVariables + 1), reader.ReadIndices(int.MaxValue)) is not ([> 0, > 0] sizes, [_, _] least))
            throw new InvalidDataException("A graph has other than two sides.");
        (int[] rows, int[] columns) = (reader.ReadIndices(sizes[0]), reader.ReadIndices(sizes[1]));
        BigInteger[] weights = reader.ReadList(Wire.ReadInteger);
        bool IsInOrder(int edge) => (rows[edge - 1], columns[edge - 1]).CompareTo((rows[edge], columns[edge])) < 0;
        if (rows.Length != weights.Length || columns.Length != weights.Length || !Indices.Below(rows.Length).Skip(1).All(IsInOrder))
            throw new InvalidDataException("A graph's edges are not in order.");
        return new BicliquePart(new BipartiteGraph(sizes, [rows, columns], IntegerVector.Own(weights)), least);
    }

    public void Write(BinaryWriter writer)
    {
        foreach (int[] indices in (int[][])[Graph.Sizes, Least, .. Graph.Ends])
            writer.WriteIndices(indices);
        writer.WriteList(Indices.Below(Graph.Weights.Length), (to, edge) => to.WriteInteger(Graph.Weights[edge]));
    }

    /// <summary>The weight of a biclique, or <see cref="NoValue"/> if it is too small. Null if the selections are not one.</summary>
    public BigInteger? Evaluate(ulong[][] selections)
    {
        if (selections is not [var rows, var columns] || !Bits.Fit(rows, Graph.Sizes[0]) || !Bits.Fit(columns, Graph.Sizes[1]))
            return null;
        (BigInteger weight, long absent) = Graph.Between(rows, columns);
        return absent > 0 ? null : Bits.Count(rows) < Least[0] || Bits.Count(columns) < Least[1] ? NoValue : weight;
    }

    /// <summary>The heaviest biclique with just these vertices, one or more, on a side. Null if none is large enough.</summary>
    public Candidate? Respond(int side, int[] members)
    {
        List<(int Vertex, BigInteger Weight)> common = [];
        foreach (int vertex in Graph.Neighbours(side, members.MinBy(member => Graph.Neighbours(side, member).Length)))
        {
            if (WeightTo(side, members, vertex) is { } weight)
                common.Add((vertex, weight));
        }

        if (members.Length < Least[side] || common.Count < Least[1 - side])
            return null;
        int count = Math.Max(Least[1 - side], common.Count(next => next.Weight.Sign > 0));
        (int Vertex, BigInteger Weight)[] taken = [.. common.OrderByDescending(next => next.Weight).Take(count)];
        ulong[][] selections = new ulong[2][];
        selections[side] = Bits.Of(Graph.Sizes[side], members);
        selections[1 - side] = Bits.Of(Graph.Sizes[1 - side], taken.Select(next => next.Vertex));
        return new Candidate(taken.Aggregate(BigInteger.Zero, (sum, next) => sum + next.Weight), selections);
    }

    // Null if the vertex is not joined to all of them.
    private BigInteger? WeightTo(int side, int[] members, int vertex)
    {
        BigInteger weight = 0;
        foreach (int member in members)
        {
            int place = Graph.Neighbours(side, member).BinarySearch(vertex);
            if (place < 0)
                return null;
            weight += Graph.Weights[Graph.Edges(side, member)[place]];
        }

        return weight;
    }
}
