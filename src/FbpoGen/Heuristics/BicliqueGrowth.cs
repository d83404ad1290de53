using System.Runtime.CompilerServices;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Grows a biclique from one vertex, by adding the vertex of its side that leaves the most weight. The heaviest vertices go first.
/// Once all have had a turn, the choices are made with noise.
/// </summary>
internal sealed class BicliqueGrowth : IHeuristic
{
    private const int WorkPerEdge = 4;
    private const double Noise = 0.1, Near = 0.9;

    private readonly BicliquePart _part;
    private readonly BipartiteGraph _graph;
    private readonly double[] _weights;
    private readonly (int Side, int Vertex)[] _seeds;

    // The common neighbours of the members so far, each with its weight to them.
    private readonly List<(int Vertex, double Weight)> _common = [];
    private readonly List<int> _members = [], _met = [];

    // For each vertex of the members' side: how many of those it is joined to, and the weight if it were a member too.
    private readonly int[] _counts;
    private readonly double[] _totals;
    private readonly bool[] _isMember;
    private SplitMix _random = new(1);
    private double _bestWeight;
    private long _turns, _work;

    public BicliqueGrowth(BicliquePart part)
    {
        (_part, _graph) = (part, part.Graph);
        _weights = FloatTable.Of(new DenseTable([_graph.Weights.Length], new(_graph.Weights, 1))).Entries;
        _seeds = [.. from side in Indices.Below(2)
                     from vertex in Indices.Below(_graph.Sizes[side])
                     where _graph.Neighbours(side, vertex).Length >= Math.Max(1, part.Least[1 - side])
                     orderby GainOf(side, vertex) descending
                     select (side, vertex)];
        int larger = _graph.Sizes.Max();
        (_counts, _totals, _isMember) = (new int[larger], new double[larger], new bool[larger]);
    }

    public static GuessWork Work => new(Least: 1, Ample: 50_000_000);

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        _work = 0;
        for (bool isFirst = true; _seeds is not [] && (isFirst || (_work < work && !stop.IsSet)); isFirst = false)
        {
            double noise = _turns < _seeds.Length ? 0 : Noise * Math.Pow(_random.NextSigned(), 2);
            (int side, int seed) = _seeds[_turns++ % _seeds.Length];
            if (Grow(side, seed, noise, stop) is { } members)
                best = best.OrBetter(Alternate(side, members, stop));
        }

        return best;
    }

    // Each side in turn gives its exact best response to the other, while that gains. The first does so even after a stop.
    private Candidate? Alternate(int side, int[] members, StopSignal stop)
    {
        Candidate? best = null;
        bool TryRespond(int turn)
        {
            Candidate? next = members is [] ? null : _part.Respond(side, members);
            if (next is null || next.Value <= best?.Value)
                return false;
            int[] answering = Bits.ToIndices(next.Selections[1 - side]);
            _work += 2000 + 50L * members.Length * answering.Length;
            (best, members, side) = (next, answering, 1 - side);
            return true;
        }

        Climb.InTurns(blocks: 2, mostRounds: int.MaxValue, TryRespond, () => best is null || !stop.IsSet);
        return best;
    }

    private double GainOf(int side, int vertex)
    {
        double gain = 0;
        foreach (int edge in _graph.Edges(side, vertex))
            gain += Math.Max(0, _weights[edge]);
        return gain;
    }

    // The members at the heaviest stage, if that comes near the best of all growths.
    private int[]? Grow(int side, int seed, double noise, StopSignal stop)
    {
        (int bestCount, double bestWeight) = (0, double.NegativeInfinity);
        _common.Clear();
        foreach (int vertex in _graph.Neighbours(side, seed))
            _common.Add((vertex, 0));
        for (int[] next = [seed]; next is not [];)
        {
            Array.ForEach(next, vertex => Admit(side, vertex));
            double weight = _common.Sum(common => Math.Max(0, common.Weight));
            if (_members.Count >= _part.Least[side] && weight > bestWeight)
                (bestWeight, bestCount) = (weight, _members.Count);
            next = stop.IsSet ? [] : ChooseNext(side, weight, noise);
        }

        _bestWeight = Math.Max(_bestWeight, bestWeight);
        int[]? members = bestCount > 0 && bestWeight >= Near * _bestWeight ? [.. _members.Take(bestCount)] : null;
        _members.ForEach(member => _isMember[member] = false);
        _members.Clear();
        return members;
    }

    private void Admit(int side, int vertex)
    {
        _members.Add(vertex);
        _isMember[vertex] = true;
        int kept = 0;
        for (int k = 0; k < _common.Count; k++)
        {
            if (_graph.Neighbours(side, vertex).BinarySearch(_common[k].Vertex) is >= 0 and int place)
                _common[kept++] = (_common[k].Vertex, _common[k].Weight + _weights[_graph.Edges(side, vertex)[place]]);
        }

        _work += 100 + 10 * WorkPerEdge * _common.Count;
        _common.RemoveRange(kept, _common.Count - kept);
    }

    // All the vertices that gain and cost no neighbour, or else the best one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChooseNext(int side, double weight, double noise)
    {
        Tally(side);
        List<int> free = [];
        (int best, double bestTotal) = (-1, double.NegativeInfinity);
        foreach (int vertex in _met)
        {
            bool mayJoin = !_isMember[vertex] && _counts[vertex] >= _part.Least[1 - side];
            if (mayJoin && _counts[vertex] == _common.Count && _totals[vertex] > weight)
                free.Add(vertex);
            double total = _totals[vertex] * (1 + noise * _random.NextSigned());
            if (mayJoin && total > bestTotal)
                (best, bestTotal) = (vertex, total);
            (_counts[vertex], _totals[vertex]) = (0, 0);
        }

        return free is not [] || best < 0 ? [.. free] : [best];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tally(int side)
    {
        _met.Clear();
        foreach ((int common, double weight) in _common)
        {
            ReadOnlySpan<int> neighbours = _graph.Neighbours(1 - side, common), edges = _graph.Edges(1 - side, common);
            for (int k = 0; k < neighbours.Length; k++)
            {
                if (_counts[neighbours[k]]++ == 0)
                    _met.Add(neighbours[k]);
                _totals[neighbours[k]] += Math.Max(0, weight + _weights[edges[k]]);
            }

            _work += WorkPerEdge * neighbours.Length;
        }

        _work += WorkPerEdge * _met.Count;
    }
}
