namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>The usual headings of an edge's two ends, such as source and target, or user_id and item_id.</summary>
internal static class EdgeHeadings
{
    private static readonly string[] Stems =
    [
        "ROW", "COL", "COLUMN", "I", "J", "U", "V", "FROM", "TO", "SOURCE", "TARGET", "SRC", "DST", "HEAD", "TAIL", "NODE", "VERTEX",
        "USER", "ITEM", "MOVIE", "CUSTOMER", "PRODUCT", "OBJECT", "ATTRIBUTE", "FROMNODE", "TONODE", "LEFT", "RIGHT",
    ];

    /// <summary>Whether they stand in a cell and the next.</summary>
    public static bool AreAt(Grid grid, int row, int column)
    {
        (string first, string second) = (grid.TextOf(row, column), grid.TextOf(row, column + 1));
        return first != second && IsOne(first) && IsOne(second);
    }

    // V1 and V2 are R's names for any columns, so a letter with a number is none.
    private static bool IsOne(string heading)
    {
        string word = heading.ToUpperInvariant();
        string stem = (word.EndsWith("ID", StringComparison.Ordinal) ? word[..^2] : word).TrimEnd('_', ' ', '.', '1', '2');
        return Stems.Contains(stem) && (stem.Length > 1 || stem == word);
    }
}
