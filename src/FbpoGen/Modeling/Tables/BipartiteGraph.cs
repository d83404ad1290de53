using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>
/// The entries of a matrix that are not zero, as edges between its rows, which are side 0, and its columns, which are side 1. Its
/// weights are whole numbers.
/// </summary>
internal sealed class BipartiteGraph
{
    private readonly int[][] _starts = new int[2][], _others = new int[2][], _edges = new int[2][];

    /// <param name="sizes">The number of vertices on each side.</param>
    /// <param name="ends">For each side, each edge's vertex on it. The edges are in row-major order.</param>
    /// <param name="weights">Each edge's weight.</param>
    public BipartiteGraph(int[] sizes, int[][] ends, IntegerVector weights)
    {
        (Sizes, Ends, Weights) = (sizes, ends, weights);
        for (int side = 0; side < 2; side++)
        {
            int[] starts = _starts[side] = new int[sizes[side] + 1];
            foreach (int vertex in ends[side])
                starts[vertex + 1]++;
            for (int vertex = 0; vertex < sizes[side]; vertex++)
                starts[vertex + 1] += starts[vertex];
            (_others[side], _edges[side]) = (new int[weights.Length], new int[weights.Length]);
            int[] next = [.. starts];
            for (int edge = 0; edge < weights.Length; edge++)
            {
                int place = next[ends[side][edge]]++;
                (_others[side][place], _edges[side][place]) = (ends[1 - side][edge], edge);
            }
        }
    }

    public int[] Sizes { get; }

    public int[][] Ends { get; }

    public IntegerVector Weights { get; }

    public static BipartiteGraph Of(ListedTable matrix)
    {
        IntegerVector entries = matrix.Numerators;
        int[] places = [.. Enumerable.Range(0, entries.Length).Where(place => entries.SignAt(place) != 0)];
        int[] EndsOn(int side) => Array.ConvertAll(places, matrix.IndicesIn(side).Invoke);
        return new BipartiteGraph(matrix.Shape, [EndsOn(0), EndsOn(1)], entries.Pick(places));
    }

    /// <summary>A vertex's neighbours, in rising order.</summary>
    public ReadOnlySpan<int> Neighbours(int side, int vertex) =>
        _others[side].AsSpan(_starts[side][vertex].._starts[side][vertex + 1]);

    /// <summary>The edges to those.</summary>
    public ReadOnlySpan<int> Edges(int side, int vertex) => _edges[side].AsSpan(_starts[side][vertex].._starts[side][vertex + 1]);

    /// <summary>For each side, how many of its vertices have an edge.</summary>
    public int[] CountJoined() =>
        [.. Sizes.Select((size, side) => Enumerable.Range(0, size).Count(vertex => !Neighbours(side, vertex).IsEmpty))];

    /// <summary>The weight of the edges between some rows and some columns, and the number of such pairs that have none.</summary>
    public (BigInteger Weight, long Absent) Between(ulong[] rows, ulong[] columns)
    {
        List<int> inside = [];
        foreach (int row in Bits.Members(rows))
        {
            foreach (int edge in Edges(0, row))
            {
                if (Bits.Get(columns, Ends[1][edge]))
                    inside.Add(edge);
            }
        }

        return (Weights.Sum(inside.ToArray()), (long)Bits.Count(rows) * Bits.Count(columns) - inside.Count);
    }
}
