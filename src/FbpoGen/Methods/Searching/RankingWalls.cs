using System.Numerics;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The hyperplanes across which the best selection under count limits can change: where an item's gain passes zero, or
/// passes that of an item that it competes with. A cell fixes the ranking, and the greedy choice depends on nothing else.
/// </summary>
internal sealed class RankingWalls
{
    private const int Zero = -1, FewClasses = 16;

    private readonly GroupLimits _limits;

    // Competing items that are identical form one class. A wall compares two classes, or a class with zero.
    private readonly int[] _classOf;
    private readonly List<int> _contestOf = [];
    private readonly List<(int First, int Second)> _walls = [];

    public RankingWalls(IReadOnlyList<IntegerVector> coordinates, GroupLimits limits)
    {
        _limits = limits;
        _classOf = new int[limits.GroupOf.Length];
        Dictionary<(int, IntegerVector), int> classes = [];
        List<int> leaders = [];
        List<int>[] rivals = [.. limits.Groups.Select(_ => new List<int>())];
        for (int item = 0; item < _classOf.Length; item++)
        {
            int contest = ContestOf(item, limits);
            (int, IntegerVector) key = (contest, IntegerVector.Own(coordinates.Select(vector => vector[item]).ToArray()));
            if (classes.TryAdd(key, leaders.Count))
            {
                _walls.AddRange(rivals[contest].Append(Zero).Select(rival => (leaders.Count, rival)));
                rivals[contest].Add(leaders.Count);
                _contestOf.Add(contest);
                leaders.Add(item);
            }

            _classOf[item] = classes[key];
        }

        Normals = [.. coordinates.Select(vector => Differences(vector.Pick(CollectionsMarshal.AsSpan(leaders))))];
    }

    public IReadOnlyList<IntegerVector> Normals { get; }

    /// <summary>The number of walls among so many classes that all compete.</summary>
    public static double CountAmong(int classes) => classes * (classes + 1.0) / 2;

    /// <summary>The number of walls for distinct items.</summary>
    public static double CountFor(GroupLimits limits) =>
        (limits.TotalBinds ? [limits.GroupOf.Length] : limits.Members().Select(members => members.Length))
            .Sum(CountAmong);

    /// <summary>The classes and the walls that some items would have. If the classes are many, each item counts as one.</summary>
    public static (int Classes, double Walls) CountFor(IReadOnlyList<IntegerVector> coordinates, GroupLimits limits)
    {
        List<int> leaders = [];
        bool AreAlike(int item, int other) =>
            ContestOf(item, limits) == ContestOf(other, limits) && coordinates.All(vector => vector.Compare(item, other) == 0);
        for (int item = 0; item < limits.GroupOf.Length; item++)
        {
            if (!leaders.Exists(leader => AreAlike(item, leader)))
                leaders.Add(item);
            if (leaders.Count > FewClasses)
                return (limits.GroupOf.Length, CountFor(limits));
        }

        return (leaders.Count, leaders.GroupBy(leader => ContestOf(leader, limits)).Sum(contest => CountAmong(contest.Count())));
    }

    /// <summary>An upper bound on the cells between these walls.</summary>
    public double MostCells(int dimension) => CellCounts.Walked(_contestOf.Count, _walls.Count, dimension, isLimited: true);

    public Reader CreateReader() => new(this);

    private static int ContestOf(int item, GroupLimits limits) => limits.TotalBinds ? 0 : limits.GroupOf[item];

    private IntegerVector Differences(IntegerVector byClass) => byClass.IsSmall
        ? IntegerVector.Own(Differences(byClass.Small))
        : IntegerVector.Own(Differences<BigInteger>(Array.ConvertAll(Indices.Below(byClass.Length), k => byClass[k])));

    private T[] Differences<T>(ReadOnlySpan<T> byClass)
        where T : struct, INumber<T>
    {
        var differences = new T[_walls.Count];
        for (int wall = 0; wall < differences.Length; wall++)
        {
            (int first, int second) = _walls[wall];
            differences[wall] = second == Zero ? byClass[first] : byClass[first] - byClass[second];
        }

        return differences;
    }

    /// <summary>Turns cells into selections, for one walk.</summary>
    internal sealed class Reader(RankingWalls walls)
    {
        private readonly Greedy _greedy = new(walls._limits);
        private readonly SelectionSet _seen = new(Bits.WordsFor(walls._classOf.Length));
        private readonly int[] _wins = new int[walls._contestOf.Count];
        private readonly int[] _zeroWins = new int[walls._limits.Groups.Length];
        private readonly double[] _gains = new double[walls._classOf.Length];
        private readonly ulong[] _selection = Bits.Empty(walls._classOf.Length);

        /// <summary>The cell's best selection, or null if an earlier cell had the same. Counting wins recovers the ranking.</summary>
        public ulong[]? NewSelection(ReadOnlySpan<ulong> positive)
        {
            Array.Clear(_wins);
            Array.Clear(_zeroWins);
            for (int wall = 0; wall < walls._walls.Count; wall++)
            {
                (int first, int second) = walls._walls[wall];
                if (Bits.Get(positive, wall))
                    _wins[first]++;
                else if (second == Zero)
                    _zeroWins[walls._contestOf[first]]++;
                else
                    _wins[second]++;
            }

            for (int item = 0; item < _gains.Length; item++)
                _gains[item] = _wins[walls._classOf[item]] - _zeroWins[walls._contestOf[walls._classOf[item]]];
            Array.Clear(_selection);
            foreach (int item in _greedy.Choose(_gains))
                Bits.Set(_selection, item);
            return _seen.Add(_selection) ? _selection : null;
        }
    }
}
