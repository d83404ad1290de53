using System.Runtime.CompilerServices;

namespace FbpoGen.Modeling;

/// <summary>Checks of a caller's arguments.</summary>
internal static class Arguments
{
    /// <summary>A copy that neither the caller nor a reader can change. No item may be null.</summary>
    public static IReadOnlyList<T> Copy<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string name = "")
        where T : class
    {
        ArgumentNullException.ThrowIfNull(items, name);
        T[] copy = items.ToArray();
        return Array.FindIndex(copy, item => item is null) is >= 0 and int index
            ? throw new ArgumentException($"Item {index} is null.", name)
            : copy.AsReadOnly();
    }

    public static Sense Defined(Sense sense) => sense is Sense.Maximize or Sense.Minimize
        ? sense
        : throw new ArgumentOutOfRangeException(nameof(sense), sense, "There is no such sense.");

    public static Domain Defined(Domain domain) => domain is Domain.Binary or Domain.Spin
        ? domain
        : throw new ArgumentOutOfRangeException(nameof(domain), domain, "There is no such domain.");
}
