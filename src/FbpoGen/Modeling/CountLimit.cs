namespace FbpoGen.Modeling;

/// <summary>Bounds how many of a block's variables are chosen, overall or within each group.</summary>
public sealed class CountLimit : ICountLimit
{
    private readonly int _atLeast;
    private readonly int? _atMost;
    private readonly int[]? _groups;
    private readonly string[]? _groupNames;

    /// <summary>The fewest that may be chosen.</summary>
    public int AtLeast
    {
        get => _atLeast;
        init => _atLeast = NotNegative(value, nameof(AtLeast));
    }

    /// <summary>The most that may be chosen, or null for no upper limit.</summary>
    public int? AtMost
    {
        get => _atMost;
        init => _atMost = value is { } count ? NotNegative(count, nameof(AtMost)) : null;
    }

    /// <summary>A group number for each variable, so that the limit holds within each group. Null for an overall limit.</summary>
    public IReadOnlyList<int>? Groups
    {
        get => _groups?.AsReadOnly();
        init => _groups = value?.ToArray();
    }

    /// <summary>Names for groups 0, 1, 2 and so on, used in messages.</summary>
    public IReadOnlyList<string>? GroupNames
    {
        get => _groupNames?.AsReadOnly();
        init => _groupNames = value?.ToArray();
    }

    /// <inheritdoc cref="BrokenLimit.Limit"/>
    internal string? Text { get; init; }

    string? ICountLimit.Text => Text;

    bool ICountLimit.IsPerGroup => _groups is not null;

    /// <summary>A limit of exactly <paramref name="count"/>, overall or within each of the <paramref name="groups"/>.</summary>
    public static CountLimit Exactly(int count, IReadOnlyList<int>? groups = null) =>
        new() { AtLeast = count, AtMost = count, Groups = groups };

    internal string NameOf(int group) =>
        _groupNames?.ElementAtOrDefault(group) ?? group.ToString(System.Globalization.CultureInfo.InvariantCulture);

    private static int NotNegative(int count, string name) =>
        count >= 0 ? count : throw new ArgumentOutOfRangeException(name, count, "A count limit cannot be negative.");
}
