namespace FbpoGen.Numerics;

/// <summary>
/// The counts from <paramref name="Least"/> to <paramref name="Most"/>, both included. Every count limit is one of these inside the
/// library, however the user stated it.
/// </summary>
internal readonly record struct CountRange(int Least, int Most)
{
    /// <summary>No limit at all.</summary>
    public static CountRange Any => new(0, int.MaxValue);

    public bool IsEmpty => Least > Most;

    /// <summary>The upper end as users state it, which is null if there is none.</summary>
    public int? AtMost => Most == Any.Most ? null : Most;

    /// <summary>The range that users state, where null is no upper end.</summary>
    public static CountRange Of(int atLeast, int? atMost) => new(atLeast, atMost ?? Any.Most);

    public static CountRange Exactly(int count) => new(count, count);

    public bool Contains(int count) => Meets(count, count);

    /// <summary>Whether it may still be met, when the count is known to lie between two numbers.</summary>
    public bool Meets(int fewest, int most) => fewest <= Most && most >= Least;

    /// <summary>Whether it rules out some count of so many items.</summary>
    public bool Binds(int items) => Least > 0 || Most < items;

    public CountRange Within(CountRange other) => new(Math.Max(Least, other.Least), Math.Min(Most, other.Most));

    /// <summary>The range for <paramref name="open"/> further items, once <paramref name="taken"/> are chosen.</summary>
    public CountRange Without(int taken, int open) => new(Math.Max(0, Least - taken), Math.Min(open, Most - taken));
}
