using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>
/// Limits on sets of which any two are nested or disjoint. The counts that a set can have then form an interval, which
/// settles feasibility. For sets that cross, even that is NP-hard.
/// </summary>
internal sealed class LimitTree
{
    private readonly Block _block;
    private readonly Dictionary<int, Node> _innermost = [];

    public LimitTree(Block block, IReadOnlyList<SetLimit> limits)
    {
        (_block, All) = (block, limits);
        foreach (SetLimit limit in limits.OrderByDescending(limit => limit.Variables.Length))
        {
            Node? parent = limit.Variables is [int first, ..] ? _innermost.GetValueOrDefault(first) : null;
            foreach (int k in limit.Variables.Where(k => _innermost.GetValueOrDefault(k) != parent))
            {
                Node crossed = parent is not null && Array.BinarySearch(parent.Limit.Variables, k) < 0 ? parent : _innermost[k];
                throw new UnsuitableInputException(
                    $"Count limits must be on nested or disjoint sets, but {limit.Name} partly overlaps {crossed.Limit.Name}.");
            }

            if (parent?.Limit.Variables.Length == limit.Variables.Length)
            {
                SetLimit same = parent.Limit;
                parent.Limit =
                    same with { AtLeast = Math.Max(same.AtLeast, limit.AtLeast), AtMost = Math.Min(same.AtMost, limit.AtMost) };
                continue;
            }

            var node = new Node { Limit = limit };
            (parent?.Children ?? Roots).Add(node);
            Nodes.Add(node);
            foreach (int k in limit.Variables)
                _innermost[k] = node;
        }
    }

    public IReadOnlyList<SetLimit> All { get; }

    public List<Node> Roots { get; } = [];

    /// <summary>One node per distinct set. A parent comes before its children.</summary>
    public List<Node> Nodes { get; } = [];

    public string? FindViolation(ulong[] chosen) =>
        All.Select(limit => (Limit: limit, Count: limit.Variables.Count(k => Bits.Get(chosen, k))))
            .Where(next => next.Count < next.Limit.AtLeast || next.Count > next.Limit.AtMost)
            .Select(next => $"The assignment breaks {next.Limit.Name}, with {next.Count} chosen.")
            .FirstOrDefault();

    /// <summary>A selection that meets every limit.</summary>
    /// <exception cref="InfeasibleException">There is none.</exception>
    public ulong[] FindValid()
    {
        Dictionary<Node, (int Least, int Most)> ranges = [];
        foreach (Node node in Enumerable.Reverse(Nodes))
        {
            int least = Math.Max(node.Limit.AtLeast, node.Children.Sum(child => ranges[child].Least));
            int most = Math.Min(node.Limit.AtMost, OwnVariables(node).Count() + node.Children.Sum(child => ranges[child].Most));
            ranges[node] = least <= most ? (least, most)
                : throw new InfeasibleException(
                    _block.Name, null, $"{node.Limit.Name} needs at least {least} chosen, and at most {most} can be");
        }

        ulong[] chosen = Bits.Empty(_block.Size);
        Dictionary<Node, int> counts = Roots.ToDictionary(root => root, root => ranges[root].Least);
        foreach (Node node in Nodes)
        {
            int spare = counts[node] - node.Children.Sum(child => ranges[child].Least);
            foreach (Node child in node.Children)
            {
                int extra = Math.Min(spare, ranges[child].Most - ranges[child].Least);
                (counts[child], spare) = (ranges[child].Least + extra, spare - extra);
            }

            foreach (int k in OwnVariables(node).Take(spare))
                Bits.Set(chosen, k);
        }

        return chosen;
    }

    private IEnumerable<int> OwnVariables(Node node) => node.Limit.Variables.Where(k => _innermost[k] == node);

    internal sealed class Node
    {
        public required SetLimit Limit { get; set; }

        public List<Node> Children { get; } = [];
    }
}
