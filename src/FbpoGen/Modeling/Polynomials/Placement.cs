using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>Puts a polynomial's variables, and their copies, into blocks that carry its limits.</summary>
internal sealed class Placement(Polynomial polynomial)
{
    private readonly Dictionary<(int Copy, int Variable), (int Block, int Index)> _places = [];

    // A limit on one variable makes it required or forbidden.
    private readonly Dictionary<int, SetLimit> _singles = polynomial.Limits.Nodes
        .Where(node => node.Limit.Variables.Length == 1).ToDictionary(node => node.Limit.Variables[0], node => node.Limit);

    public List<Block> Blocks { get; } = [];

    public IEnumerable<(int Variable, int Copy, int Block, int Index)> All =>
        _places.Select(place => (place.Key.Variable, place.Key.Copy, place.Value.Block, place.Value.Index));

    public (int Block, int Index) this[int variable, int copy] => _places[(copy, variable)];

    /// <summary>Places the variables themselves, as copy 0. False when a limit does not fit a block.</summary>
    public bool TryAddSides(int[] sides)
    {
        IEnumerable<LimitTree.Node> roots = polynomial.Limits.Roots.Where(root => root.Limit.Variables.Length > 1);
        foreach (LimitTree.Node root in roots.Where(root => Inner(root).Count > 0))
        {
            List<LimitTree.Node> groups = Inner(root);
            SetLimit first = groups[0].Limit;
            int[] loose = [.. root.Limit.Variables.Except(groups.SelectMany(group => group.Limit.Variables))];
            if (groups.Any(group => Inner(group).Count > 0 || group.Limit.Range != first.Range)
                || !loose.All(k => Suits(k, first)))
                return false;
            AddGroups([.. groups.Select(group => group.Limit.Variables), .. loose.Select(k => new[] { k })], first, root.Limit);
        }

        foreach (var alike in roots.Where(root => Inner(root).Count == 0)
            .GroupBy(root => (sides[root.Limit.Variables[0]], root.Limit.Range)))
            AddGroups([.. alike.Select(root => root.Limit.Variables)], alike.First().Limit, overall: null);
        int[] free = [.. Enumerable.Range(0, sides.Length).Where(k => !_places.ContainsKey((0, k)))];
        foreach (IGrouping<int, int> side in free.GroupBy(k => sides[k]))
            Add([.. side], copy: 0, []);
        return true;
    }

    public void AddCopy(int copy) => Add([.. Enumerable.Range(0, polynomial.Variables.Size)], copy, []);

    private static List<LimitTree.Node> Inner(LimitTree.Node node) =>
        node.Children.FindAll(child => child.Limit.Variables.Length > 1);

    private static CountLimit ToCountLimit(SetLimit limit, int[]? groups) =>
        new() { AtLeast = limit.Range.Least, AtMost = limit.Range.AtMost, Groups = groups };

    // Whether a variable can be a group of its own under the limit, without losing a value that it may take.
    private bool Suits(int variable, SetLimit limit)
    {
        CountRange own = (_singles.GetValueOrDefault(variable)?.Range ?? CountRange.Any).Within(new CountRange(0, 1));
        return own.Within(limit.Range) == own;
    }

    private void AddGroups(int[][] groups, SetLimit each, SetLimit? overall)
    {
        int[]? numbers = groups.Length == 1 ? null : [.. groups.SelectMany((group, number) => group.Select(_ => number))];
        Add([.. groups.SelectMany(group => group)], copy: 0, overall is null
            ? [ToCountLimit(each, numbers)]
            : [ToCountLimit(each, numbers), ToCountLimit(overall, null)]);
    }

    private void Add(int[] variables, int copy, CountLimit[] limits)
    {
        for (int index = 0; index < variables.Length; index++)
            _places[(copy, variables[index])] = (Blocks.Count, index);
        IEnumerable<int> indices = Enumerable.Range(0, variables.Length);
        Blocks.Add(new Block(copy == 0 ? $"side{Blocks.Count + 1}" : $"copy{copy}", variables.Length)
        {
            Labels = [.. variables.Select(k => polynomial.Variables.Labels?[k] ?? $"{k}")],
            Limits = limits,
            Required = [.. indices.Where(index => _singles.GetValueOrDefault(variables[index])?.Range.Least > 0)],
            Forbidden = [.. indices.Where(index => _singles.GetValueOrDefault(variables[index])?.Range.Most < 1)],
        });
    }
}
