namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Notes the cells that are read as 0 or 1 in a table where they may well mean something else.</summary>
internal sealed class ValueDoubts(InputFile file, Grid grid, Layout layout, TableOptions options, int[] rows, int[] columns)
{
    public void Note()
    {
        // A table of numbers alone has nothing to note, and is passed over at once.
        if (rows.All(row => grid.Length(row) >= layout.EndColumn && grid.Count(row, IsNoNumber, layout.FirstColumn) == 0))
            return;
        if (options.Empty is null)
            NoteEmpties();
        NoteWords();
    }

    private static bool IsNoNumber(CellKind kind) => !kind.IsNumber();

    private static bool IsWord(Cell cell) => cell.Kind is CellKind.True or CellKind.False;

    private IEnumerable<Cell> Row(int row) => columns.Select(column => grid[row, column]);

    private IEnumerable<Cell> Column(int column) => rows.Select(row => grid[row, column]);

    // In a table of nothing but marks, an empty cell is how 0 is written.
    private void NoteEmpties()
    {
        IEnumerable<Cell> cells = rows.SelectMany(Row);
        bool omitsCorner = options.MayOmitCorner && !cells.First().Kind.IsFilled();
        IEnumerable<Cell> empties = cells.Skip(omitsCorner ? 1 : 0).Where(cell => !cell.Kind.IsFilled());
        bool holdsMarks =
            cells.All(cell => cell.Kind is CellKind.Empty or CellKind.True or CellKind.Missing || grid.WholeNumberOf(cell) == 1);
        if (holdsMarks || !empties.Any())
            return;

        List<Remedy> remedies = [.. CellValues.EmptyRemedies];
        int filled = Array.FindLastIndex(rows, row => Row(row).Any(cell => cell.Kind.IsFilled())) + 1;
        if (filled < rows.Length && options.Rows is null)
            remedies.Add(Remedy.Rows("If what follows the last value is a footnote", $"1-{filled}"));
        int count = empties.Count();
        string subject = count == 1 ? "An empty cell is" : $"{count:N0} empty cells, from this line on, are";
        file.Note(empties.First().Start, $"{subject} read as 0.", [.. remedies]);
    }

    // Words such as x, yes and True are values, but they also name rows and columns.
    private void NoteWords()
    {
        bool hasNumbers = rows.SelectMany(Row).Any(cell => cell.Kind.IsNumber());
        if (!hasNumbers)
            return;
        bool isFirstRowWords = layout.HeaderRow is null && Row(rows[0]).Any(IsWord) && !Row(rows[0]).Any(cell => cell.Kind.IsNumber());
        bool isFirstColumnWords = layout.LabelColumn is null && columns[0] == layout.FirstColumn
            && Column(columns[0]).Any(IsWord) && !Column(columns[0]).Any(cell => cell.Kind.IsNumber());
        if (isFirstRowWords && options.HasHeader is null)
            NoteWord(Row(rows[0]).First(IsWord), "in the first row", Remedy.Header("If that is a header", true));
        if (isFirstColumnWords && options.HasRowLabels is null)
            NoteWord(Column(columns[0]).First(IsWord), "in the first column", Remedy.Labels("If that holds labels", true));
        if (isFirstRowWords)
            return;

        // Among 0s and 1s a word means what it says.
        IEnumerable<Cell> strays = columns.Select(Column)
            .Where(
                column => column.Any(IsWord) && column.Any(cell => cell.Kind.IsNumber() && grid.WholeNumberOf(cell) is not (0 or 1)))
            .Select(column => column.First(IsWord));
        foreach (Cell cell in strays.Take(1))
            NoteWord(cell, "among numbers");
    }

    private void NoteWord(Cell cell, string place, params Remedy[] remedies) =>
        file.Note(
            cell.Start, $"{Excerpt.Quote(grid.TextOf(cell))} {place} is read as {(cell.Kind == CellKind.True ? 1 : 0)}.", remedies);
}
