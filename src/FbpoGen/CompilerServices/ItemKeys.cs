using System.Globalization;
using System.Runtime.CompilerServices;

namespace FbpoGen.CompilerServices;

/// <summary>Writes a key as the text that is stored. Equal keys give equal texts, in every culture and release.</summary>
internal static class ItemKeys
{
    private const string Moment = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";

    /// <summary>Whether an item is so simple that it can be its own key.</summary>
    public static bool IsPlain(object? item) =>
        item is string or Guid or Enum or decimal or DateOnly or TimeOnly or DateTime or DateTimeOffset or TimeSpan
        || item?.GetType().IsPrimitive == true;

    public static string Text(object? key) => key switch
    {
        null => "null",
        string text => text,
        decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
        DateTime moment => moment.ToString(Moment, CultureInfo.InvariantCulture),
        DateTimeOffset moment => moment.UtcDateTime.ToString(Moment, CultureInfo.InvariantCulture) + "Z",
        DateOnly or TimeOnly => ((IFormattable)key).ToString("O", CultureInfo.InvariantCulture),
        IFormattable value => value.ToString(format: null, CultureInfo.InvariantCulture),
        ITuple parts => $"({string.Join(", ", Enumerable.Range(0, parts.Length).Select(k => Text(parts[k])))})",
        _ => InvariantText(key),
    };

    // A record prints its members in the current culture.
    private static string InvariantText(object key)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return key.ToString() ?? "";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
