using System.Globalization;

namespace FbpoGen.Formats.Tables;

/// <summary>Reads a list of rows or columns: names, numbers from 1, and ranges such as 2-5 or 3-.</summary>
internal static class IndexSelector
{
    /// <summary>A name is tried before a number.</summary>
    public static int[] Select(string? list, string what, int count, IReadOnlyList<string>? names, InputFile file)
    {
        if (list is null)
            return [.. Enumerable.Range(0, count)];
        ILookup<string, int> byName = (names ?? []).Select((name, k) => (name, k))
            .ToLookup(next => next.name, next => next.k, StringComparer.Ordinal);
        return [.. (byName.Contains(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries)).SelectMany(Resolve)
            .Distinct()];

        IEnumerable<int> Resolve(string item) => byName.Contains(item) ? byName[item] : item.Split('-') switch
        {
            [string only] when Position(only) is { } k => [k],
            [string from, string to] when Position(from) is { } first && (to == "" ? count - 1 : Position(to)) is { } last
                && last >= first =>
                Enumerable.Range(first, last - first + 1),
            _ => throw file.Error(
                $"The list of {what}s has {Excerpt.Quote(item)}, which is not a name in the table, "
                    + $"a number from 1 to {count}, or a range of those numbers."),
        };

        int? Position(string text) =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= count ? number - 1 : null;
    }
}
