namespace FbpoGen.Modeling;

/// <summary>A named set of yes/no variables. A term has at most one factor on each block.</summary>
public sealed class Block
{
    /// <summary>The most variables in a block, and indices in a mode of a table.</summary>
    internal const int MostVariables = 100_000_000;

    private readonly IReadOnlyList<string>? _labels;
    private readonly IReadOnlyList<CountLimit> _limits = [];
    private readonly IReadOnlyList<int> _required = [];
    private readonly IReadOnlyList<int> _forbidden = [];

    /// <summary>Creates a block of <paramref name="size"/> variables, which may be up to 100 million.</summary>
    public Block(string name, int size, Domain domain = Domain.Binary)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        if (size > MostVariables)
            throw new UnsuitableInputException($"Block '{name}' has {size} variables, which is over the limit of 100 million.");
        (Name, Size, Domain) = (name, size, Arguments.Defined(domain));
    }

    private Block(Block other) =>
        (Name, Size, Domain, _labels, ItemNames) = (other.Name, other.Size, other.Domain, other._labels, other.ItemNames);

    /// <summary>The name, which is unique within a problem.</summary>
    public string Name { get; }

    /// <summary>The number of variables.</summary>
    public int Size { get; }

    /// <summary>The two values that each variable takes.</summary>
    public Domain Domain { get; }

    /// <summary>A label for each variable, or null.</summary>
    public IReadOnlyList<string>? Labels
    {
        get => _labels;
        init
        {
            if (value is not null && value.Count != Size)
                throw new ArgumentException($"Block '{Name}' has {Size} variables, but {value.Count} labels.");
            _labels = value is null ? null : Arguments.Copy(value, nameof(Labels));
        }
    }

    /// <summary>Limits on how many are chosen. Those that have groups must all divide the block in the same way.</summary>
    public IReadOnlyList<CountLimit> Limits
    {
        get => _limits;
        init => _limits = CheckedLimits(Arguments.Copy(value, nameof(Limits)));
    }

    /// <summary>The indices of the variables that must be chosen.</summary>
    public IReadOnlyList<int> Required
    {
        get => _required;
        init => _required = CheckedIndices(value);
    }

    /// <summary>The indices of the variables that must not be chosen.</summary>
    public IReadOnlyList<int> Forbidden
    {
        get => _forbidden;
        init => _forbidden = CheckedIndices(value);
    }

    /// <summary>Names an item of a problem class, in place of a label, for the few that a message mentions.</summary>
    internal Func<int, string>? ItemNames { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A block of the same variables, under other rules.</summary>
    internal Block With(IReadOnlyList<CountLimit> limits, IReadOnlyList<int> required, IReadOnlyList<int> forbidden) =>
        new(this) { Limits = limits, Required = required, Forbidden = forbidden };

    internal int CheckedIndex(int index) => (uint)index < Size
        ? index
        : throw new ArgumentException(
            FormattableString.Invariant($"Block '{Name}' has {Size} variables, so it has no index {index}."));

    private IReadOnlyList<int> CheckedIndices(IEnumerable<int> indices) => [.. indices.Select(CheckedIndex)];

    private IReadOnlyList<CountLimit> CheckedLimits(IReadOnlyList<CountLimit> limits)
    {
        IReadOnlyList<int>? first = null;
        foreach (CountLimit limit in limits)
        {
            if (limit.Groups is not { } groups)
                continue;
            if (groups.Count != Size)
                throw new ArgumentException($"Block '{Name}' has {Size} variables, but a limit gives groups for {groups.Count}.");
            if (first is not null && !DivideAlike(first, groups))
                throw new ArgumentException($"Block '{Name}' has limits on two different groupings. Only one is supported.");
            first ??= groups;
        }

        return limits;
    }

    private static bool DivideAlike(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        int pairs = first.Zip(second).Distinct().Count();
        return pairs == first.Distinct().Count() && pairs == second.Distinct().Count();
    }
}
