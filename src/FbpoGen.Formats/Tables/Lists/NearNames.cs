using System.Text.RegularExpressions;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>Finds names that differ, and so get an index each, but were probably meant to be one.</summary>
internal static partial class NearNames
{
    public static void Note(IReadOnlyList<string> names, InputFile file)
    {
        // Without ICU there are no normal forms. So a name whose accents are stored apart matches one with any accents there.
        bool hasLooseAccents = names.Any(name => LooseAccent().IsMatch(name));
        Dictionary<string, string> known = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> knownWithoutAccents = new(StringComparer.Ordinal);
        foreach (string name in names)
        {
            string? twin = Twin(known, Fold(name), name);
            if (hasLooseAccents && Twin(knownWithoutAccents, AccentedLetter().Replace(name, "?"), name) is { } other
                && LooseAccent().IsMatch(name) != LooseAccent().IsMatch(other))
            {
                twin = other;
            }

            if (twin is not null)
            {
                file.Note(null, $"{Excerpt.Quote(twin)} and {Excerpt.Quote(name)} are read as two names.");
                return;
            }
        }
    }

    private static string? Twin(Dictionary<string, string> known, string key, string name) =>
        known.TryAdd(key, name) ? null : known[key];

    private static string Fold(string name) =>
        (System.Text.Ascii.IsValid(name) ? name : string.Concat(name.Select(Delimited.CellText.ToAscii))).TrimEnd('.');

    [GeneratedRegex(@"[\u0300-\u036F\u3099\u309A]")]
    private static partial Regex LooseAccent();

    [GeneratedRegex(@".[\u0300-\u036F\u3099\u309A]+|[^\u0000-\u007F]")]
    private static partial Regex AccentedLetter();
}
