namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Notes where a header, the labels or a row that was left out could as well be the opposite.</summary>
internal sealed class LayoutDoubts(InputFile file, Grid grid, Layout layout, TableOptions options)
{
    private static readonly string[] IdEndings = [" ID", "_ID", ".ID", "-ID", "_id", " id", ".id", "-id", "Id"];

    private IEnumerable<int> Rows => Enumerable.Range(layout.FirstRow, layout.EndRow - layout.FirstRow);

    private IEnumerable<int> Columns => Enumerable.Range(layout.FirstColumn, layout.EndColumn - layout.FirstColumn);

    public void Note()
    {
        NoteRowsLeftOut();
        if (options.HasHeader is null && layout.HeaderRow is { } header)
            NoteHeader(header);
        else if (options.HasHeader is null && options.Rows is null && Rows.Count() > 1)
            NoteFirstRow();

        if (options.HasRowLabels is null && layout.LabelColumn is { } labels)
            NoteLabels(labels);
        else if (options.HasRowLabels is null && options.Columns is null && Columns.Count() > 1)
            NoteFirstColumn();
    }

    // As "5 kg" or "1.2.3" does, and a date or a range does not.
    private static bool BeginsAsNumber(string text) =>
        text.TrimStart('-', '+', '$') is [>= '0' and <= '9', ..] digits && !digits.AsSpan().ContainsAny('-', '/', ':');

    // Split at its comma, "a;b;1,5" has a label that ends in a number. So do "item 1" and "item 2", but they begin alike.
    private static bool HideDecimalCommas(IEnumerable<string> labels)
    {
        static string Stem(string label) => label.TrimEnd('0', '1', '2', '3', '4', '5', '6', '7', '8', '9').TrimEnd('-');
        return labels.All(label => Stem(label) is [.., ';' or '|' or '\t' or ' '])
            && (labels.All(label => Stem(label)[^1] != ' ') || labels.DistinctBy(Stem).Skip(1).Any());
    }

    private void NoteRowsLeftOut()
    {
        // A title as wide as the table may be a row, if it has a value or could be a lone label, or else the header.
        bool beginsWithLabel = layout.HeaderRow is null && layout.LabelColumn is not null;
        NoteLines("a title", Enumerable.Range(0, layout.TopRow)
            .Where(row => grid.Length(row) == grid.Length(layout.FirstRow))
            .Where(row => beginsWithLabel || (grid.Separator != ' ' && grid.Count(row, CellKinds.IsFilled) > 1))
            .Select(grid.OffsetOf));
        NoteLines("a footnote", Enumerable.Range(layout.EndRow, grid.RowCount - layout.EndRow).Select(grid.OffsetOf));

        // A row with a label is never empty.
        (int start, int end) = (grid.OffsetOf(layout.TopRow), grid.OffsetOf(layout.EndRow - 1));
        if (layout.LabelColumn is null)
            NoteLines("a gap, and not read as a row of empty cells", grid.EmptyRows.Where(offset => offset > start && offset < end));
    }

    private void NoteLines(string what, IEnumerable<int> offsets) => file.NoteLines(offsets, $"This line is left out as {what}");

    private void NoteHeader(int header)
    {
        bool hasTextLabels = layout.LabelColumn is { } labels && Rows.Any(row => grid[row, labels].Kind.IsText());
        if (grid.Count(header, CellKinds.IsText) == 0 && !hasTextLabels)
        {
            file.Note(
                grid.OffsetOf(header),
                "The first row and column hold numbers, but are read as a header and labels, since their corner is empty.",
                Remedy.Header("If they hold values", false));
        }
        else if (Columns.Where(column => grid[header, column].Kind.IsText()).Select(layout.HeadingOf).ToList() is [{ } first, ..] texts
            && texts.TrueForAll(text => CellText.IsFormula(text!)))
        {
            NoteUnparsed(grid.OffsetOf(header), first, "row is read as a header");
        }
    }

    private void NoteLabels(int column)
    {
        bool isUnheaded = layout.HeaderRow is null;
        int[] rows = Array.FindAll([.. Rows], row => grid[row, column].Kind.IsText());
        if (rows is [])
            return;
        string LabelOf(int row) => grid.TextOf(row, column);
        int offset = grid.OffsetOf(rows[0]);
        if (Array.TrueForAll(rows, row => CellText.IsFormula(LabelOf(row)) || (isUnheaded && BeginsAsNumber(LabelOf(row)))))
            NoteUnparsed(offset, LabelOf(rows[0]), "column is read as labels");
        else if (isUnheaded && grid.Separator == ',' && HideDecimalCommas(rows.Select(LabelOf)))
            file.Note(offset, "The commas are read as separators.", Remedy.Separator("If they are decimal commas"));
    }

    private void NoteUnparsed(int offset, string text, string outcome) => file.Note(
        offset, $"{Excerpt.Quote(text)} is not a number, so its {outcome}. If it is a value, write it as a decimal or a fraction.");

    private void NoteFirstRow()
    {
        Cell[] cells = [.. Columns.Select(column => grid[layout.FirstRow, column]).Where(cell => cell.Kind.IsFilled())];
        long? start = grid.StartOfRun(cells);

        // 0, 1 is a likely first row of a table of bits, and 1, 2 of any small one.
        bool counts = cells.Length switch
        {
            < 2 => false,
            2 => start == 0 && !HoldsBits(),
            3 => start is 0 or 1,
            _ => start >= 0,
        };
        Remedy remedy = Remedy.Header("If it is a header", true);
        if (counts)
            file.Note(cells[0].Start, $"The first row counts up from {start}, and is read as values.", remedy);
    }

    private void NoteFirstColumn()
    {
        int count = Rows.Count();
        long? start = grid.StartOfRun(Rows.Select(row => grid[row, layout.FirstColumn]));

        // The likelier a run is to be labels, as one from 0, from 1 or from a year is, the shorter it may be.
        bool isLikelyStart = start is 0 or 1 or (>= 1900 and <= 2100);
        int fewest = 4;
        if (isLikelyStart)
            fewest = layout.HeaderRow is null || HoldsBits() ? 3 : 2;
        Remedy remedy = Remedy.Labels("If it holds labels", true);
        if (start >= 0 && count >= fewest)
            file.Note(null, $"The first column counts up from {start}, and is read as values.", remedy);
        else if (layout.HeadingOf(layout.FirstColumn) is { } heading
            && IdEndings.Any(end => heading.EndsWith(end, StringComparison.Ordinal)))
            file.Note(null, $"Column {Excerpt.Quote(heading)} is read as values.", remedy);
    }

    private bool HoldsBits() => Rows.All(row => Columns.All(column => grid.WholeNumberOf(grid[row, column]) is 0 or 1));
}
