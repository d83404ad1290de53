using System.Globalization;

namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>
/// Finds a grid's parts: titles, the header, the labels, the values and footnotes. What could be read two ways is refused.
/// </summary>
internal sealed class Layout
{
    private const int MostTitleRows = 20;
    private const int SampleRows = 100;

    private static readonly string[] LabelHeadings = ["", "#", "ID", "INDEX", "NAME", "LABEL", "UNNAMED: 0"];

    private readonly Grid _grid;
    private readonly InputFile _file;
    private readonly int _width;

    // A header as R writes it has no cell above the labels.
    private readonly int _headerShift;

    public Layout(Grid grid, InputFile file, TableOptions options)
    {
        (_grid, _file, EndRow) = (grid, file, grid.RowCount);
        if (grid.RowCount == 0)
            throw file.Error("The file has no table in it.");
        _width = Enumerable.Range(0, Math.Min(EndRow, SampleRows))
            .GroupBy(grid.Length).MaxBy(rows => (rows.Count(row => !IsRemark(row)), rows.Key))!.Key;
        int top = SkipTitles();
        while (_width > 1 && EndRow - 1 > top && grid.Length(EndRow - 1) < _width && IsRemark(EndRow - 1) && !TrimsRows(top))
            file.Notes.Add(
                $"{file.Name}, line {file.LineAt(grid[--EndRow, 0].Start)}: This line is taken for a footnote, and left out.");

        EndColumn = Enumerable.Range(top, EndRow - top).Max(row => LastFilled(row) + 1);
        while (IsUnused(FirstColumn, top))
            FirstColumn++;
        bool isShifted = top + 1 < EndRow && grid.Length(top) == _width - 1 && grid[top, 0].Kind.IsText() && EndColumn == _width;
        HeaderRow = options.HasHeader ?? ((isShifted && LooksLikeLabels(top + 1)) || LooksLikeHeader(top)) ? top : null;
        FirstRow = HeaderRow + 1 ?? top;
        if (FirstRow == EndRow)
            throw ErrorAt(top, "The table has a header but no values. If this line holds values, see --no-header and --separator.");

        _headerShift = HeaderRow is not null && isShifted ? 1 : 0;
        if (options.HasRowLabels ?? (EndColumn - FirstColumn > 1 && (LooksLikeLabels(FirstRow) || IsHeadedAsLabels())))
            LabelColumn = FirstColumn++;
        CheckLengths();
    }

    public int? HeaderRow { get; }

    public int? LabelColumn { get; }

    public int FirstRow { get; }

    public int EndRow { get; }

    public int FirstColumn { get; }

    public int EndColumn { get; }

    public string? HeadingOf(int column) =>
        HeaderRow is not { } row ? null : column < _headerShift ? "" : _grid.TextOf(row, column - _headerShift);

    public InputException ErrorAt(int row, string message) => _file.ErrorAt(_grid[row, 0].Start, message);

    private bool IsRemark(int row) => _grid.Count(row, CellKinds.IsText) * 2 > _grid.Count(row, CellKinds.IsFilled);

    private bool IsUnused(int column, int top) =>
        Enumerable.Range(top, EndRow - top).All(row => !_grid[row, column].Kind.IsFilled());

    private bool HasMarks(int top) =>
        Enumerable.Range(top, EndRow - top).Any(row => _grid.Count(row, kind => kind == CellKind.True) > 0)
        && Enumerable.Range(top, EndRow - top).All(row => _grid.Count(row, kind => kind == CellKind.False) == 0);

    // Where rows of marks end early, a lone label is a row with no marks.
    private bool TrimsRows(int top) =>
        HasMarks(top) && Enumerable.Range(top, EndRow - top).Any(row => _grid.Length(row) < _width && !IsRemark(row));

    private int LastFilled(int row)
    {
        int column = _grid.Length(row) - 1;
        while (!_grid[row, column].Kind.IsFilled())
            column--;
        return column;
    }

    // A title has text, and does not fill the table's width. Above a full header of text, any such row is one. Otherwise only a
    // row that could not be a header or hold values is: one with a single cell, or too few or too many.
    private int SkipTitles()
    {
        int last = Math.Min(MostTitleRows, EndRow - 1);
        int fullest = Enumerable.Range(0, Math.Min(EndRow, SampleRows))
            .Where(row => _grid.Length(row) == _width).Max(row => _grid.Count(row, CellKinds.IsFilled));
        for (int row = 0; row < last && _grid.Count(row, CellKinds.IsText) > 0; row++)
        {
            if (row > 0 && IsFullHeader(row) && !IsFullHeader(row + 1))
                return row;
            if (_grid.Length(row) == _width && _grid.Count(row, CellKinds.IsFilled) >= fullest)
                break;
        }

        int top = 0;
        while (top < last && _grid[top, 0].Kind.IsText() && IsTitle(top))
            top++;
        return top;

        bool IsFullHeader(int row) =>
            _grid.Length(row) == _width && _grid.Count(row, CellKinds.IsText, from: 1) >= Math.Max(1, fullest - 1);

        bool IsTitle(int row)
        {
            int extra = _grid.Length(row) - _width;
            if (_width == 1)
                return extra > 0 || _grid[row + 1, 0].Kind.IsText();

            // A lone label just above a row of marks is a row with no marks.
            if (_grid.Count(row, CellKinds.IsFilled) == 1)
                return extra != 0 || _grid.Count(row + 1, kind => kind == CellKind.True) == 0 || !HasMarks(row);
            return IsRemark(row) && (extra < -1 ? !HasMarks(row) : extra > 0 && _grid.Separator == ' ');
        }
    }

    private bool LooksLikeLabels(int top, int? column = null)
    {
        CellKind[] kinds = [.. Enumerable.Range(top, EndRow - top).Select(row => _grid[row, column ?? FirstColumn].Kind)
            .Where(CellKinds.IsFilled)];
        int texts = kinds.Count(CellKinds.IsText);
        return texts > 2 * kinds.Count(CellKinds.IsNumber) && 2 * texts >= kinds.Length;
    }

    private bool LooksLikeHeader(int top)
    {
        int[] columns = [.. Enumerable.Range(FirstColumn, EndColumn - FirstColumn)];
        int[] headed = [.. columns.Where(column => _grid[top, column].Kind.IsText()
            && (top + 1 == EndRow ? column > FirstColumn : !LooksLikeLabels(top + 1, column)))];
        bool isCornerEmpty = !_grid[top, FirstColumn].Kind.IsFilled();
        if (isCornerEmpty && columns.Length > 1 && LooksLikeLabels(top + 1))
            return true;
        if (headed is [int first, ..])
        {
            return _grid.Count(top, CellKinds.IsNumber) == 0 || isCornerEmpty ? true
                : throw Ambiguous($"has both numbers and text, such as {InputException.Quote(_grid.TextOf(top, first))}");
        }

        int[] counted = [.. columns.Where(column => _grid[top, column].Kind.IsNumber())];
        int? start = counted.Length >= 2 ? StartOfRun(counted.Select(column => _grid.TextOf(top, column))) : null;
        bool isOnlyGap = isCornerEmpty && counted.Length == columns.Length - 1 && top + 1 < EndRow
            && Enumerable.Range(top + 1, EndRow - top - 1).All(row => _grid.Count(row, CellKinds.IsFilled) == columns.Length);
        if (isOnlyGap)
            return start is not null ? true : throw Ambiguous("begins with the table's only empty cell");
        if (start is >= 1900 and <= 2100)
            throw Ambiguous("holds a run of years");
        if (start is 0 or 1 && counted.Length >= 4)
            _file.Notes.Add(
                $"{_file.Name}: The first row counts up from {start}, and is read as values. If it is a header, add --header.");
        return false;

        InputException Ambiguous(string why) =>
            ErrorAt(top, $"The first row {why}. Say whether it is a header, with --header or --no-header.");
    }

    private static int? StartOfRun(IEnumerable<string> texts)
    {
        int?[] numbers =
            [.. texts.Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : (int?)null)];
        return numbers.Select((number, k) => number - k).Distinct().ToArray() is [int start] ? start : null;
    }

    private bool IsHeadedAsLabels()
    {
        if (HeadingOf(FirstColumn) is not { } heading || !LabelHeadings.Contains(heading.ToUpperInvariant()))
            return false;
        if (heading.Length > 0)
            _file.Notes.Add(
                $"{_file.Name}: Column {InputException.Quote(heading)} is read as labels. If it holds values, "
                + "add --no-row-labels.");
        return true;
    }

    // A table of marks may leave out its trailing empty cells. In any other, a short row has lost a value or a separator.
    private void CheckLengths()
    {
        bool? hasMarks = null;
        for (int row = FirstRow; row < EndRow; row++)
        {
            int length = _grid.Length(row), expected = Math.Min(_width, EndColumn);
            if ((length < expected || LastFilled(row) >= _width) && (_grid.Separator == ' ' || !(hasMarks ??= HasMarks(FirstRow))))
                throw ErrorAt(
                    row, $"The row has {length} cells, but most have {_width}. Look for a missing or extra separator, "
                    + "or name it with --separator.");
        }

        if (HeaderRow is { } header && LastFilled(header) >= _width && !(hasMarks ?? HasMarks(FirstRow)))
            throw ErrorAt(
                header, $"The header has {LastFilled(header) + 1} cells, but the rows have {_width}. "
                + "Quote the headings that hold the separator.");
        if (HeaderRow is { } shorter && _grid.Length(shorter) + _headerShift < EndColumn)
            throw ErrorAt(
                shorter, $"The header has {_grid.Length(shorter)} cells, but the rows have {_width}. If they use decimal commas, "
                + "name the separator with --separator.");
    }
}
