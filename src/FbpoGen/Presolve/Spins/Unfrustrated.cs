using System.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve.Spins;

/// <summary>
/// Solves a piece in which every frustrated cycle passes through one spin, the hub. A cycle is frustrated when no signs satisfy all
/// its couplings. This takes in the cuts of bipartite graphs, and QUBOs whose products all reward agreement.
/// </summary>
internal static class Unfrustrated
{
    /// <summary>The best sign of each other spin when the hub is +1. Null when they are frustrated among themselves.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="hub">The hub.</param>
    /// <param name="others">The rest of the piece, which is connected without the hub.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static int[]? BestSigns(SpinGraph graph, int hub, int[] others, StopSignal stop)
    {
        if (SatisfyingSigns(graph, hub, others[0]) is not { } signs)
            return null;

        // Measured from those signs, each coupling loses twice its magnitude when just one of its spins is flipped. The hub pulls some
        // spins toward staying and the others toward flipping, so the least loss is a minimum cut between those two.
        Dictionary<int, int> places = others.Select(KeyValuePair.Create).ToDictionary();
        (int staying, int flipping) = (others.Length, others.Length + 1);
        var cut = new MinimumCut(others.Length + 2);
        foreach (int spin in others)
        {
            foreach ((int other, BigInteger weight) in graph[spin])
            {
                if (other == hub)
                    cut.AddEdge(places[spin], weight.Sign == signs[spin] ? staying : flipping, BigInteger.Abs(weight));
                else if (other < spin)
                    cut.AddEdge(places[spin], places[other], BigInteger.Abs(weight));
            }
        }

        bool[] stays = cut.Solve(staying, flipping, stop);
        return [.. others.Select((spin, place) => stays[place] ? signs[spin] : -signs[spin])];
    }

    private static Dictionary<int, int>? SatisfyingSigns(SpinGraph graph, int hub, int first)
    {
        Dictionary<int, int> signs = new() { [first] = 1 };
        Queue<int> queue = new([first]);
        while (queue.TryDequeue(out int spin))
        {
            foreach ((int other, BigInteger weight) in graph[spin])
            {
                if (other == hub)
                    continue;
                int wanted = signs[spin] * weight.Sign;
                if (signs.TryAdd(other, wanted))
                    queue.Enqueue(other);
                else if (signs[other] != wanted)
                    return null;
            }
        }

        return signs;
    }
}
