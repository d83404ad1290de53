namespace FbpoGen.Numerics;

/// <summary>
/// Splits numbered things into the sets that no link joins. Blocks that terms link, and variables that monomials link, both fall
/// into parts this way. The numbers need not be consecutive, and those in no link are in no set.
/// </summary>
internal sealed class Linkage
{
    // While links are added, this leads from each member to the root of its set. Then it gives the number of that set.
    private readonly Dictionary<int, int> _owners = [];

    /// <param name="links">Each lists members that belong together.</param>
    /// <param name="gatheredSize">If above 0, the sets come smallest first, and tiny ones are put together up to this size.</param>
    public Linkage(IEnumerable<int[]> links, int gatheredSize = 0)
    {
        foreach (int[] link in links)
        {
            foreach (int member in link)
            {
                _owners.TryAdd(member, member);
                _owners[Root(member)] = Root(link[0]);
            }
        }

        Sets = gatheredSize > 0 ? Gather(ListSets(), gatheredSize) : ListSets();
        for (int set = 0; set < Sets.Count; set++)
        {
            foreach (int member in Sets[set])
                _owners[member] = set;
        }
    }

    /// <summary>Unless they are gathered, each is in rising order, and they are in the order of their least members.</summary>
    public List<List<int>> Sets { get; }

    /// <summary>For each set, the items that belong to it, in their own order.</summary>
    /// <param name="items">The items.</param>
    /// <param name="memberOf">Any one member of an item's link.</param>
    public List<T>[] Divide<T>(IEnumerable<T> items, Func<T, int> memberOf)
    {
        var divided = new List<T>[Sets.Count];
        for (int set = 0; set < divided.Length; set++)
            divided[set] = [];
        foreach (T item in items)
            divided[_owners[memberOf(item)]].Add(item);
        return divided;
    }

    private static List<List<int>> Gather(List<List<int>> sets, int size)
    {
        List<List<int>> gathered = [];
        foreach (List<int> set in sets.OrderBy(set => set.Count))
        {
            if (gathered is [.., var last] && last.Count + set.Count <= size)
                last.AddRange(set);
            else
                gathered.Add(set);
        }

        return gathered;
    }

    private List<List<int>> ListSets()
    {
        int[] members = new int[_owners.Count];
        _owners.Keys.CopyTo(members, 0);
        Array.Sort(members);
        Dictionary<int, int> places = [];
        List<List<int>> sets = [];
        foreach (int member in members)
        {
            int root = Root(member);
            if (places.TryAdd(root, sets.Count))
                sets.Add([]);
            sets[places[root]].Add(member);
        }

        return sets;
    }

    // Each member on the way is pointed at its grandparent, which keeps the paths short.
    private int Root(int member)
    {
        while (_owners[member] != member)
        {
            int grandparent = _owners[_owners[member]];
            _owners[member] = grandparent;
            member = grandparent;
        }

        return member;
    }
}
