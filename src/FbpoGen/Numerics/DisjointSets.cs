namespace FbpoGen.Numerics;

/// <summary>Union-find over integers, which need not be consecutive.</summary>
internal sealed class DisjointSets
{
    private readonly Dictionary<int, int> _parents = [];

    /// <summary>Puts both in one set, and adds either if it is new.</summary>
    public void Join(int first, int second)
    {
        _parents.TryAdd(first, first);
        _parents.TryAdd(second, second);
        _parents[Root(second)] = Root(first);
    }

    /// <summary>Each set in rising order, and the sets in the order of their least members.</summary>
    public List<List<int>> ToLists()
    {
        int[] members = new int[_parents.Count];
        _parents.Keys.CopyTo(members, 0);
        Array.Sort(members);
        Dictionary<int, int> places = [];
        List<List<int>> sets = [];
        foreach (int member in members)
        {
            if (places.TryAdd(Root(member), sets.Count))
                sets.Add([]);
            sets[places[Root(member)]].Add(member);
        }

        return sets;
    }

    private int Root(int member)
    {
        while (_parents[member] != member)
            member = _parents[member] = _parents[_parents[member]];
        return member;
    }
}
