using System.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve.Spins;

/// <summary>The lightest set of edges that parts a source from a sink, by Dinic's maximum flow in exact integers.</summary>
internal sealed class MinimumCut(int vertices)
{
    private const int None = -1;

    // Arcs 2e and 2e + 1 are the two directions of edge e. Each vertex has a linked list of those that leave it.
    private readonly int[] _firstArcs = [.. Enumerable.Repeat(None, vertices)];
    private readonly List<int> _nextArcs = [], _heads = [];
    private readonly List<BigInteger> _room = [];
    private readonly int[] _levels = new int[vertices];

    public void AddEdge(int first, int second, BigInteger weight)
    {
        AddArc(first, second, weight);
        AddArc(second, first, weight);
    }

    /// <summary>For each vertex, whether it is on the source's side.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public bool[] Solve(int source, int sink, StopSignal stop)
    {
        for (FindLevels(source); _levels[sink] != None; FindLevels(source))
            Saturate(source, sink, stop);
        return Array.ConvertAll(_levels, level => level != None);
    }

    private void AddArc(int from, int to, BigInteger room)
    {
        _nextArcs.Add(_firstArcs[from]);
        _firstArcs[from] = _heads.Count;
        _heads.Add(to);
        _room.Add(room);
    }

    // Each vertex's distance from the source, over arcs that have room.
    private void FindLevels(int source)
    {
        Array.Fill(_levels, None);
        _levels[source] = 0;
        Queue<int> queue = new([source]);
        while (queue.TryDequeue(out int vertex))
        {
            for (int arc = _firstArcs[vertex]; arc != None; arc = _nextArcs[arc])
            {
                if (_room[arc].IsZero || _levels[_heads[arc]] != None)
                    continue;
                _levels[_heads[arc]] = _levels[vertex] + 1;
                queue.Enqueue(_heads[arc]);
            }
        }
    }

    // Fills an arc of every shortest path. An arc that has been passed over leads nowhere for the rest of the phase.
    private void Saturate(int source, int sink, StopSignal stop)
    {
        int[] arcs = [.. _firstArcs];
        List<int> path = [];
        while (arcs[source] != None)
        {
            int vertex = path is [.., int last] ? _heads[last] : source, arc = arcs[vertex];
            if (vertex == sink)
            {
                stop.ThrowIfSet();
                Augment(path);
            }
            else if (arc == None)
            {
                _levels[vertex] = None;
                path.RemoveAt(path.Count - 1);
            }
            else if (!_room[arc].IsZero && _levels[_heads[arc]] == _levels[vertex] + 1)
            {
                path.Add(arc);
            }
            else
            {
                arcs[vertex] = _nextArcs[arc];
            }
        }
    }

    private void Augment(List<int> path)
    {
        BigInteger flow = path.Min(arc => _room[arc]);
        foreach (int arc in path)
        {
            _room[arc] -= flow;
            _room[arc ^ 1] += flow;
        }

        path.Clear();
    }
}
