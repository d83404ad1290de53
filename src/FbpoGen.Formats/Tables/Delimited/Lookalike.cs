namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Another format that a grid's first rows suggest. Only its user can say for sure, so it is never taken by itself.</summary>
/// <param name="Kind">The format, as part of a sentence.</param>
/// <param name="Format">Its value as an option.</param>
internal sealed record Lookalike(string Kind, TableFormat Format)
{
    private const int SampleRows = 2_000, SampleCells = 20_000;
    private const int HighestLikelyOrder = 8;

    private static readonly string[] EndHeadings =
    [
        "ROW", "COL", "COLUMN", "I", "J", "U", "V", "FROM", "TO", "SOURCE", "TARGET", "SRC", "DST", "HEAD", "TAIL", "NODE", "VERTEX",
        "USER", "ITEM", "MOVIE", "CUSTOMER", "PRODUCT", "OBJECT", "ATTRIBUTE", "VAR", "FROMNODE", "TONODE", "LEFT", "RIGHT",
    ];

    public Remedy Remedy => Remedy.Format("To read it as that", Format);

    public static Lookalike? Of(Grid grid)
    {
        // The first row may be a header or a line of sizes, so it counts only where there are few others.
        int width = grid.UsualLength, skipped = grid.RowCount > 3 && (grid.Length(0) != width || grid.IsRemark(0)) ? 1 : 0;
        int[] rows = [.. Enumerable.Range(skipped, Math.Min(grid.RowCount - skipped, Math.Clamp(SampleCells / width, 3, SampleRows)))];
        bool isEven = rows.All(row => grid.Length(row) == width);
        if (isEven && width <= 2 && HoldsBitStrings(grid, rows, width - 1))
            return new Lookalike("strings of bits, with a digit per column", TableFormat.Bits);

        // pandas and R number the lines under an empty heading.
        int first = grid[0, 0].Kind.IsFilled() || !grid.IsRemark(0) ? 0 : 1;
        bool holdsEdges = isEven && HoldsEdges(grid, rows, first, width - first) && (first == 0 || grid[rows[^1], first].Kind.IsText());
        if (holdsEdges || (IsEdgeHeader(grid, 0, first) && width - first <= 5))
            return new Lookalike("a list of edges, with an entry per line", TableFormat.Edges);
        if (HoldsTransactions(grid, rows, isEven))
            return new Lookalike("transactions, each of which lists its items", TableFormat.Transactions);
        return isEven && HoldsCoordinates(grid, rows, width)
            ? new Lookalike("a sparse tensor, with an entry per line", TableFormat.Tns)
            : null;
    }

    /// <summary>Whether two cells have the usual headings of an edge's ends, such as source and target, or user_id and item_id.</summary>
    public static bool IsEdgeHeader(Grid grid, int row, int column)
    {
        string[] words = [.. Enumerable.Range(column, 2).Select(end => grid.TextOf(row, end).ToUpperInvariant())];
        return words[0] != words[1] && words.All(word => EndHeadings.Contains(Stem(word)));

        static string Stem(string word) =>
            (word.EndsWith("ID", StringComparison.Ordinal) ? word[..^2] : word).TrimEnd('_', ' ', '.', '1', '2');
    }

    private static bool HoldsBitStrings(Grid grid, int[] rows, int column)
    {
        string[] texts = Array.ConvertAll(rows, row => grid.TextOf(row, column));
        return texts.All(text => text.Length == texts[0].Length && !text.AsSpan().ContainsAnyExcept("01Xx."))
            && (texts[0].Length > 2 || (texts[0].Length == 2 && rows.Length > 1))
            && !texts.Any(text => text.Contains('.', StringComparison.Ordinal) && text.Any(char.IsAsciiDigit));
    }

    // The pairs differ, and their ends come up again.
    private static bool HoldsEdges(Grid grid, int[] rows, int first, int width)
    {
        if (width is < 2 or > 4 || rows.Length < (width == 4 ? 10 : 3) || !rows.All(row => IsKey(grid, row, first) && IsKey(grid, row, first + 1)))
            return false;
        (string From, string To)[] pairs = Array.ConvertAll(rows, row => (grid.TextOf(row, first), grid.TextOf(row, first + 1)));
        bool isBitTable = rows.All(row => Enumerable.Range(first, width).All(column => grid.WholeNumberOf(grid[row, column]) is 0 or 1));
        bool hasUniqueLabels = grid[rows[^1], first].Kind.IsText() && !grid[rows[^1], first + 1].Kind.IsText()
            && pairs.DistinctBy(pair => pair.From).Count() == pairs.Length;
        bool hasTensorShape = width == 4 && HoldsCoordinates(grid, rows, width);
        return !isBitTable && !hasUniqueLabels && !hasTensorShape && pairs.Distinct().Count() >= 0.9 * pairs.Length
            && Recurs([.. pairs.SelectMany(pair => new[] { pair.From, pair.To })]);
    }

    // Numbered items rise along a line. Named ones only show in lines of different lengths.
    private static bool HoldsTransactions(Grid grid, int[] rows, bool isEven)
    {
        Cell[][] lines = Array.ConvertAll(rows, row => Enumerable.Range(0, grid.FilledLength(row)).Select(column => grid[row, column]).ToArray());
        bool isRagged = !isEven || lines.Any(line => line.Length != lines[0].Length);
        bool Rises(Cell[] line) => line.Select(grid.WholeNumberOf).Prepend(-1).ToArray() is var items
            && items.Zip(items.Skip(1)).All(pair => pair.First < pair.Second);
        bool Differs(Cell[] line) => line.DistinctBy(grid.TextOf).Count() == line.Length;
        bool isListing = isRagged
            ? lines.All(line => line.All(cell => cell.Kind.IsText() || grid.WholeNumberOf(cell) >= 0) && Differs(line))
            : lines[0].Length > 2 && lines.All(Rises);
        return rows.Length > 1 && isListing && Recurs([.. lines.SelectMany(line => line).Select(grid.TextOf)]);
    }

    // Each mode's indices start at 0 or 1 and come up again, and no two lines have the same ones.
    private static bool HoldsCoordinates(Grid grid, int[] rows, int width)
    {
        int order = width - 1;
        if (order is < 3 or > HighestLikelyOrder || rows.Length < 4)
            return false;
        long?[][] modes = [.. Enumerable.Range(0, order).Select(mode => Array.ConvertAll(rows, row => grid.WholeNumberOf(grid[row, mode])))];
        bool isBitTable = modes.All(mode => mode.Max() <= 1) && rows.All(row => grid.WholeNumberOf(grid[row, order]) is 0 or 1);
        return !isBitTable && modes.All(mode => mode.All(index => index >= 0) && mode.Min() <= 1 && Recurs(mode))
            && Enumerable.Range(0, rows.Length).DistinctBy(line => string.Join(' ', modes.Select(mode => mode[line]))).Count() == rows.Length;
    }

    private static bool IsKey(Grid grid, int row, int column) => grid[row, column].Kind.IsText() || grid.WholeNumberOf(grid[row, column]) >= 0;

    // A long list may have so many names that few of them are seen twice in a sample.
    private static bool Recurs<T>(T[] items) => items.Distinct().Count() <= (items.Length < SampleRows ? 0.75 : 0.98) * items.Length;
}
