namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Reads a matrix from delimited text.</summary>
internal sealed class DelimitedReader
{
    private static readonly string[] TotalLabels = ["TOTAL", "TOTALS", "TOTAL:", "GRAND TOTAL", "SUM"];

    private readonly InputFile _file;
    private readonly Grid _grid;
    private readonly Layout _layout;
    private readonly int[] _rows;
    private readonly int[] _columns;
    private readonly string[]?[] _labels = new string[]?[2];
    private readonly List<string> _picks = [];

    private DelimitedReader(InputFile file, Grid grid, TableOptions options)
    {
        (_file, _grid, _layout) = (file, grid, new Layout(grid, file, options));
        Func<int, string>? labelOf = _layout.LabelColumn is { } labels ? row => _grid.TextOf(row, labels) : null;
        Func<int, string>? headingOf = _layout.HeaderRow is null ? null : column => _layout.HeadingOf(column)!;
        (_rows, _labels[0]) = Select(options.Rows, "row", _layout.FirstRow, _layout.EndRow, labelOf);
        (_columns, _labels[1]) = Select(options.Columns, "column", _layout.FirstColumn, _layout.EndColumn, headingOf);
    }

    public static TableDraft Read(InputFile file, TableOptions options)
    {
        Grid grid = CommentRows.Restore(Separators.Split(file, options.Separator), file, options.HasRowLabels);
        Lookalike? other = options.Format is null ? Lookalike.Of(grid) : null;
        try
        {
            TableDraft table = new DelimitedReader(file, grid, options).ReadValues(options);
            if (other is not null)
                file.Note(null, $"The file is read as a table of values, but it looks like {other.Kind}.", other.Remedy);
            return table;
        }
        catch (ReadException error) when (other is not null)
        {
            throw error.With($"The file looks like {other.Kind}.", other.Remedy);
        }
    }

    private (int[] Indices, string[]? Labels) Select(string? list, string what, int first, int end, Func<int, string>? labelOf)
    {
        if (end <= first)
            throw _file.Error("The table has labels but no values.");
        string[]? names = labelOf is null ? null : [.. Enumerable.Range(first, end - first).Select(labelOf)];
        if (list is null && names is [_, .., string last] && TotalLabels.Contains(last.ToUpperInvariant()))
        {
            Func<string, string, Remedy> pick = what == "row" ? Remedy.Rows : Remedy.Columns;
            throw _file.Error(
                $"The last {what} is called {Excerpt.Quote(last)}.",
                pick("To leave it out", $"1-{names.Length - 1}"),
                pick("To keep it", "1-"));
        }

        int[] picked = IndexSelector.Select(list, what, end - first, names, _file);
        if (list is not null)
            _picks.Add(Reshaping.Picked(picked.Length, end - first, what));
        string[]? labels = names is null && list is null
            ? null
            : Array.ConvertAll(picked, k => names?[k] is [_, ..] name ? name : $"{k + 1}");
        return (Array.ConvertAll(picked, k => first + k), labels);
    }

    private TableDraft ReadValues(TableOptions options)
    {
        if ((long)_rows.Length * _columns.Length > Math.Min(InputLimits.Entries, 1000L * _file.Text.Length))
            throw _file.Error(
                $"With its short rows filled in, the table of {_rows.Length} × {_columns.Length} cells is over the limit.");
        var values = new CellValues(_file, _grid, options, _rows, _columns);
        var entries = new DenseEntries(_file, _rows.Length * _columns.Length);
        foreach (int row in _rows)
        {
            foreach (int column in _columns)
            {
                Cell cell = _grid[row, column];
                entries.Add(cell.Kind.IsText() ? throw NotANumber(row, column) : values.Of(cell));
            }
        }

        new LayoutDoubts(_file, _grid, _layout, options).Note();
        new ValueDoubts(_file, _grid, _layout, options, _rows, _columns).Note();
        return new TableDraft(
            entries.ToTable([_rows.Length, _columns.Length]), _labels, FirstNumber: 1, [.. _layout.Facts(), .. _picks]);
    }

    private ReadException NotANumber(int row, int column)
    {
        int number = column - _layout.FirstColumn + 1, count = _layout.EndColumn - _layout.FirstColumn;
        string name = _layout.HeadingOf(column) is [_, ..] heading ? Excerpt.Quote(heading) : $"{number}";
        string text = _grid.TextOf(row, column);
        int[] numeric = [.. Enumerable.Range(1, count)
            .Where(k => !_rows.Any(other => _grid[other, _layout.FirstColumn + k - 1].Kind.IsText()))];
        string keep = string.Join(',', numeric.Select((k, i) => (k, Run: k - i)).GroupBy(next => next.Run, next => next.k)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}").Take(20));
        bool isTextRow = count > 1 && _rows.Length > 1 && !_columns.Any(other => _grid[row, other].Kind.IsNumber())
            && _rows.Any(other => _grid[other, column].Kind.IsNumber());
        bool isFormula = CellText.IsFormula(text);
        Remedy[] remedies = (isTextRow, numeric.Length, number == 1 && _layout.LabelColumn is null) switch
        {
            _ when isFormula => [],
            (true, _, _) => [Remedy.Rows($"To leave out this row, which is number {row - _layout.FirstRow + 1}", null)],
            (_, 0, _) => _layout.EndColumn == 1 ? [Remedy.Separator("If the line holds several cells")] : [],
            (_, _, true) => [Remedy.Labels("If the column holds labels", true), Remedy.Columns("To leave it out", keep)],
            _ => [Remedy.Columns("To leave the column out", keep)],
        };
        string fault = $"Column {name} has the text {Excerpt.Quote(text)} where a number is expected.";
        return _file.ErrorAt(
            _grid[row, column].Start, isFormula ? $"{fault} Write an integer, a decimal or a fraction." : fault, remedies);
    }
}
