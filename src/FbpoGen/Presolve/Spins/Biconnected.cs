namespace FbpoGen.Presolve.Spins;

/// <summary>
/// Cuts a graph at its articulation points, by Hopcroft and Tarjan's depth-first search. It keeps its own stack, since a graph may be
/// a long chain.
/// </summary>
internal sealed class Biconnected(SpinGraph graph)
{
    // The order in which the search reached each spin.
    private readonly Dictionary<int, int> _numbers = [];
    private readonly List<int> _unplaced = [];
    private readonly Stack<Visit> _path = [];
    private readonly List<Piece> _pieces = [];

    /// <summary>
    /// The pieces that hold the couplings of some spins, which must include all their neighbours. A piece comes before the one that it
    /// hangs on.
    /// </summary>
    public static List<Piece> Pieces(SpinGraph graph, IEnumerable<int> spins)
    {
        var search = new Biconnected(graph);
        foreach (int spin in spins.Where(spin => graph[spin].Count > 0 && !search._numbers.ContainsKey(spin)))
            search.Explore(spin);
        return search._pieces;
    }

    private void Explore(int root)
    {
        Enter(root);
        while (_path.TryPeek(out Visit? visit))
        {
            if (visit.Next == visit.Neighbours.Length)
            {
                Leave();
                continue;
            }

            int other = visit.Neighbours[visit.Next++];
            if (_numbers.TryGetValue(other, out int number))
                visit.Earliest = Math.Min(visit.Earliest, number);
            else
                Enter(other);
        }
    }

    private void Enter(int spin)
    {
        int number = _numbers[spin] = _numbers.Count;
        _path.Push(new Visit(spin, [.. graph[spin].Keys], _unplaced.Count) { Earliest = number });
        _unplaced.Add(spin);
    }

    private void Leave()
    {
        Visit visit = _path.Pop();
        if (!_path.TryPeek(out Visit? parent))
            return;
        parent.Earliest = Math.Min(parent.Earliest, visit.Earliest);
        bool hangsOnParent = visit.Earliest >= _numbers[parent.Spin];
        if (!hangsOnParent)
            return;
        _pieces.Add(new Piece(parent.Spin, [.. _unplaced[visit.Place..]]));
        _unplaced.RemoveRange(visit.Place, _unplaced.Count - visit.Place);
    }

    private sealed record Visit(int Spin, int[] Neighbours, int Place)
    {
        public int Next { get; set; }

        /// <summary>The least number among the neighbours of this spin and of those below it.</summary>
        public int Earliest { get; set; }
    }
}

/// <summary>Spins that stay connected when any one of them is removed.</summary>
/// <param name="Top">The one by which they hang on the rest.</param>
/// <param name="Members">The others.</param>
internal sealed record Piece(int Top, int[] Members);
