using FbpoGen.Methods.Direct;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.CompilerServices;

/// <summary>A block of a problem class, with its items and limits. One instance serves one solve after another.</summary>
/// <param name="number">Its place among the problem's blocks.</param>
internal sealed class HeldBlock(int number)
{
    private readonly List<ICountLimit> _limits = [];
    private Scratch _groupOf;
    private bool _isGrouped;
    private int[] _required = [], _forbidden = [];
    private Block? _variables;
    private CountRange _restriction = CountRange.Any;

    public int Number => number;

    /// <summary>The user's items, one for each variable.</summary>
    public IItemList Items { get; private set; } = null!;

    public int Size { get; private set; }

    public Domain Domain { get; private set; }

    /// <summary>The positions that it starts from, or null.</summary>
    public List<int>? Start { get; private set; }

    /// <summary>The zero form that stands for its sums which have not been computed, once one is needed.</summary>
    public Form? Unread { get; set; }

    /// <summary>Whether a direct solver could take it.</summary>
    public bool IsSmall => Size <= DirectCosts.MostWeights;

    /// <summary>The count that an overall limit fixes. There must be such a limit.</summary>
    public int FixedCount => _limits.First(limit => limit.IsFixedCount()).AtLeast;

    /// <summary>The block in the run-time API.</summary>
    public Block Variables => _variables ??= new Block(Items.Block, Size, Domain)
    {
        Limits = ToCountLimits(),
        Required = _required,
        Forbidden = _forbidden,
        ItemNames = Items.NameOf,
    };

    private Span<int> GroupOf => _groupOf.Take<int>(Size);

    /// <summary>Takes a block's items, and finds their groups and those that the conditions name.</summary>
    public void Hold<T>(ItemList<T> items, Domain domain, ItemLimit<T>[] limits, Conditions conditions)
    {
        (Items, Size, Domain) = (items, items.Items.Length, domain);
        foreach (ItemLimit<T> limit in limits)
        {
            limit.Check(items.Block);
            _limits.Add(limit);

            // The generator has checked that all of a block's limits divide it in the same way.
            if (limit.Grouping is { } grouping && !_isGrouped)
            {
                (items.Grouping, _isGrouped) = (grouping, true);
                grouping.Number(items.Items, GroupOf);
            }
        }

        if (conditions == Conditions.None)
            return;
        _required = conditions.Fixed(items.Block, chosen: true, items);
        _forbidden = conditions.Fixed(items.Block, chosen: false, items);
        Start = conditions.Start(items.Block, items);
    }

    /// <summary>Forgets the block.</summary>
    public void Clear()
    {
        _limits.Clear();
        _restriction = CountRange.Any;
        (Items, Start, Unread, _variables, _required, _forbidden, _isGrouped) = (null!, null, null, null, [], [], false);
    }

    /// <summary>Narrows the overall count for a direct solver. The engine reads the constraint that says so.</summary>
    public void Restrict(CountRange range) => _restriction = _restriction.Within(range);

    /// <summary>Gives a direct solver the items that are open. False if no selection meets the limits.</summary>
    public bool TryLoad(OpenChoices choices)
    {
        CountRange total = _limits.Allowed(perGroup: false).Within(_restriction);
        if (!_isGrouped && _required.Length + _forbidden.Length == 0)
            return choices.TryLoad(Size, total);
        if (!_isGrouped)
            GroupOf.Clear();
        return choices.TryLoad(GroupOf, _limits.Allowed(perGroup: true), total, _required, _forbidden);
    }

    private List<CountLimit> ToCountLimits()
    {
        int[] groups = _isGrouped ? GroupOf.ToArray() : [];
        List<string> names = [];
        for (int item = 0; item < groups.Length; item++)
        {
            if (groups[item] == names.Count)
                names.Add(Items.GroupNameOf(item));
        }

        return _limits.ConvertAll(limit => new CountLimit
        {
            AtLeast = limit.AtLeast,
            AtMost = limit.AtMost,
            Groups = limit.IsPerGroup ? groups : null,
            GroupNames = limit.IsPerGroup ? names : null,
            Text = limit.Text,
        });
    }
}
