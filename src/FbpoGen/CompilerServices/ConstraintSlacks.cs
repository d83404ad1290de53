using System.ComponentModel;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>The exact slack of each constraint of a problem class at a selection.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ConstraintSlacks
{
    private const int MostListed = 20;

    private readonly Entry[] _entries;

    internal ConstraintSlacks(Entry[] entries) => _entries = entries;

    internal static ConstraintSlacks None { get; } = new([]);

    internal bool IsEmpty => _entries is [];

    internal IReadOnlyList<ConstraintSlack> Broken =>
        [.. _entries.Where(entry => entry.Slack?.Sign < 0).Select(entry => new ConstraintSlack(entry.Label, entry.Slack!.Value))];

    /// <summary>
    /// The slack of a constraint that always compares. Only an infinite bound leaves it none, so it is then infinite.
    /// </summary>
    public T Round<T>(string constraint)
        where T : struct => RoundOrNull<T>(constraint) ?? Numbers.InfinityOrZero<T>();

    /// <summary>The slack of a constraint, or null if it compared nothing.</summary>
    public T? RoundOrNull<T>(string constraint)
        where T : struct => RoundEachOrNull<T>(constraint) is [var only] ? only : null;

    /// <summary>Like <see cref="Round"/>, for each repetition.</summary>
    public IReadOnlyList<T> RoundEach<T>(string constraint)
        where T : struct => [.. RoundEachOrNull<T>(constraint).Select(slack => slack ?? Numbers.InfinityOrZero<T>())];

    /// <summary>Like <see cref="RoundOrNull"/>, for each repetition.</summary>
    public IReadOnlyList<T?> RoundEachOrNull<T>(string constraint)
        where T : struct => [.. _entries.Where(entry => entry.Name == constraint).Select(entry => entry.Round<T>())];

    /// <summary>Each constraint's name and slack, such as <c>Affordable = 12.5, NoClash[0] = 1</c>.</summary>
    public override string ToString() =>
        string.Join(", ", _entries.Take(MostListed))
        + (_entries.Length > MostListed ? $" and {_entries.Length - MostListed} more" : "");

    /// <param name="Name">The constraint's.</param>
    /// <param name="Label">The same with the repetition, if it has one.</param>
    /// <param name="Slack">Null if it compared nothing.</param>
    internal readonly record struct Entry(string Name, string Label, Rational? Slack)
    {
        public T? Round<T>()
            where T : struct => Slack is not { } slack
            ? null
            : ResultConversion.To<T>(slack, direction: 0)
                ?? throw ResultConversion.Overflow<T>($"The slack of '{Label}'", "the slacks of ToProblem()'s solution");

        public override string ToString() =>
            Slack is { } slack ? FormattableString.Invariant($"{Label} = {Exact.ToDouble(slack)}") : $"{Label} bounds nothing";
    }
}
