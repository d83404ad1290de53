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

    private LimitTree(Block block, IReadOnlyList<SetLimit> limits) => (_block, All) = (block, limits);

    public IReadOnlyList<SetLimit> All { get; }

    public List<Node> Roots { get; } = [];

    /// <summary>One node per distinct set. A parent comes before its children.</summary>
    public List<Node> Nodes { get; } = [];

    /// <summary>Null when two of the sets cross.</summary>
    public static LimitTree? Of(Block block, IReadOnlyList<SetLimit> limits)
    {
        var tree = new LimitTree(block, limits);
        return limits.OrderByDescending(limit => limit.Variables.Length).All(tree.TryAdd) ? tree : null;
    }

    public string? FindViolation(ulong[] chosen) => All.FirstOrDefault(limit => !limit.Allows(chosen)) is { } broken
        ? $"The assignment breaks {broken.Name}, with {broken.CountIn(chosen)} chosen."
        : null;

    /// <summary>A selection that meets every limit.</summary>
    /// <exception cref="InfeasibleException">There is none.</exception>
    public ulong[] FindValid()
    {
        // From the leaves up, the counts that each set can have.
        Dictionary<Node, CountRange> ranges = [];
        foreach (Node node in Enumerable.Reverse(Nodes))
        {
            int fewest = node.Children.Sum(child => ranges[child].Least);
            int most = OwnVariables(node).Count() + node.Children.Sum(child => ranges[child].Most);
            CountRange range = node.Limit.Range.Within(new CountRange(fewest, most));
            if (range.IsEmpty)
            {
                throw new InfeasibleException(
                    _block.Name, null, $"{node.Limit.Name} needs at least {range.Least} chosen, and at most {range.Most} can be");
            }

            ranges[node] = range;
        }

        // From the roots down, each set shares out its count.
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

    // No set that is added may be larger than an earlier one.
    private bool TryAdd(SetLimit limit)
    {
        Node? parent = limit.Variables is [int first, ..] ? _innermost.GetValueOrDefault(first) : null;
        if (limit.Variables.Any(k => _innermost.GetValueOrDefault(k) != parent))
            return false;
        if (parent?.Limit.Variables.Length == limit.Variables.Length)
        {
            parent.Limit = parent.Limit with { Range = parent.Limit.Range.Within(limit.Range) };
            return true;
        }

        var node = new Node { Limit = limit };
        (parent?.Children ?? Roots).Add(node);
        Nodes.Add(node);
        foreach (int k in limit.Variables)
            _innermost[k] = node;
        return true;
    }

    private IEnumerable<int> OwnVariables(Node node) => node.Limit.Variables.Where(k => _innermost[k] == node);

    internal sealed class Node
    {
        public required SetLimit Limit { get; set; }

        public List<Node> Children { get; } = [];
    }
}
