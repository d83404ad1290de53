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
        _width = grid.UsualLength;
        int top = SkipTitles();
        while (EndsInFootnote(top))
            EndRow--;

        EndColumn = Enumerable.Range(top, EndRow - top).Max(grid.FilledLength);
        while (IsUnused(FirstColumn, top))
            FirstColumn++;
        bool isTopOneShort = top + 1 < EndRow && grid.Length(top) == _width - 1 && EndColumn == _width;
        bool isShifted = isTopOneShort && (grid[top, 0].Kind.IsText() || options.HasHeader == true);
        bool hasHeader = options.HasHeader ?? ((isShifted && LooksLikeLabels(top + 1)) || LooksLikeHeader(top, options.MayOmitCorner));
        HeaderRow = hasHeader ? top : null;
        FirstRow = HeaderRow + 1 ?? top;
        if (FirstRow == EndRow)
        {
            throw ErrorAt(
                top,
                "The table has a header but no values.",
                Remedy.Header("If this line holds values", false),
                Remedy.Separator("If it is not split rightly"));
        }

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

    /// <summary>The rows above this one are titles.</summary>
    public int TopRow => HeaderRow ?? FirstRow;

    public string? HeadingOf(int column)
    {
        if (HeaderRow is not { } row)
            return null;
        return column < _headerShift ? "" : _grid.TextOf(row, column - _headerShift);
    }

    /// <summary>What was taken for the header and the labels, and the lines that were left out.</summary>
    public IEnumerable<string> Facts()
    {
        static string From(string first, int count) => $"({Excerpt.Quote(first)}{(count > 1 ? ", ..." : "")})";
        yield return HeaderRow is { } header
            ? $"header in line {_file.LineAt(_grid.OffsetOf(header))} {From(HeadingOf(FirstColumn)!, EndColumn - FirstColumn)}"
            : "no header";
        yield return LabelColumn is { } labels
            ? $"labels in column {labels + 1} {From(_grid.TextOf(FirstRow, labels), EndRow - FirstRow)}"
            : "no labels";
        IEnumerable<int> outside = Enumerable.Range(0, TopRow).Concat(Enumerable.Range(EndRow, _grid.RowCount - EndRow));
        foreach (string lines in _file.LeftOut([.. outside.Select(_grid.OffsetOf), .. _grid.Comments, .. _grid.EmptyRows]))
            yield return lines;
    }

    private ReadException ErrorAt(int row, string message, params Remedy[] remedies) =>
        _file.ErrorAt(_grid.OffsetOf(row), message, remedies);

    private bool IsRemark(int row) => _grid.IsRemark(row);

    // A footnote is a remark under the table that does not fill its width.
    private bool EndsInFootnote(int top)
    {
        int last = EndRow - 1;
        if (_width <= 1 || last <= top)
            return false;
        return _grid.Length(last) < _width && IsRemark(last) && !TrimsRows(top);
    }

    private bool IsUnused(int column, int top) =>
        Enumerable.Range(top, EndRow - top).All(row => !_grid[row, column].Kind.IsFilled());

    private bool HasMarks(int top) =>
        Enumerable.Range(top, EndRow - top).Any(row => _grid.Count(row, kind => kind == CellKind.True) > 0)
        && Enumerable.Range(top, EndRow - top).All(row => _grid.Count(row, kind => kind == CellKind.False) == 0);

    // Where rows of marks end early, a lone label is a row with no marks.
    private bool TrimsRows(int top) =>
        HasMarks(top) && Enumerable.Range(top, EndRow - top).Any(row => _grid.Length(row) < _width && !IsRemark(row));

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

    private bool LooksLikeHeader(int top, bool mayOmitCorner)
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
                : throw Ambiguous($"has both numbers and text, such as {Excerpt.Quote(_grid.TextOf(top, first))}");
        }

        int[] counted = [.. columns.Where(column => _grid[top, column].Kind.IsNumber())];
        long? start = counted.Length >= 2 ? _grid.StartOfRun(counted.Select(column => _grid[top, column])) : null;
        bool isFramed = isCornerEmpty && counted.Length == columns.Length - 1 && top + 1 < EndRow;

        // pandas numbers the rows and the columns of a frame that has no names for them.
        if (isFramed && start is 0 or 1 && CountsRows(top + 1))
            return true;
        if (isFramed && mayOmitCorner)
            return false;
        bool isOnlyGap = isFramed
            && Enumerable.Range(top + 1, EndRow - top - 1).All(row => _grid.Count(row, CellKinds.IsFilled) == columns.Length);
        if (isOnlyGap)
            return start is not null ? true : throw Ambiguous("begins with the table's only empty cell");
        return start is >= 1900 and <= 2100 ? throw Ambiguous("holds a run of years") : false;

        ReadException Ambiguous(string why) =>
            ErrorAt(
                top, $"The first row {why}.", Remedy.Header("If it is a header", true), Remedy.Header("If it holds values", false));
    }

    private bool CountsRows(int first) =>
        _grid.StartOfRun(Enumerable.Range(first, EndRow - first).Select(row => _grid[row, FirstColumn])) is 0 or 1;

    private bool IsHeadedAsLabels()
    {
        if (HeadingOf(FirstColumn) is not { } heading || !LabelHeadings.Contains(heading.ToUpperInvariant()))
            return false;
        if (heading.Length > 0)
            _file.Note(null, $"Column {Excerpt.Quote(heading)} is read as labels.", Remedy.Labels("If it holds values", false));
        return true;
    }

    // A table of marks may leave out its trailing empty cells. In any other, a short row has lost a value or a separator.
    private void CheckLengths()
    {
        // Looking for marks reads every cell, so it is done only when a row is irregular.
        var hasMarks = new Lazy<bool>(() => HasMarks(FirstRow));
        for (int row = FirstRow; row < EndRow; row++)
        {
            int length = _grid.Length(row), expected = Math.Min(_width, EndColumn);
            if (row == FirstRow && HeaderRow is null && length == expected - 1 && _grid.Separator == ' ')
            {
                throw ErrorAt(
                    row,
                    "The first row has one cell fewer than most. If its first value is left blank, write it.",
                    Remedy.Header("If it is a header above labels", true));
            }

            bool isIrregular = length < expected || _grid.FilledLength(row) > _width;
            if (isIrregular && (_grid.Separator == ' ' || !hasMarks.Value))
                throw ErrorAt(
                    row,
                    $"The row has {Excerpt.Count(length, "cell")}, but most have {_width}. Look for a missing or extra separator.",
                    Remedy.Separator("If the wrong one was found"));
        }

        if (HeaderRow is { } header && _grid.FilledLength(header) > _width && !hasMarks.Value)
            throw ErrorAt(
                header, $"The header has {_grid.FilledLength(header)} cells, but the rows have {_width}. "
                + "Quote the headings that hold the separator.");
        if (HeaderRow is { } shorter && _grid.Length(shorter) + _headerShift < EndColumn)
            throw ErrorAt(
                shorter,
                $"The header has {Excerpt.Count(_grid.Length(shorter), "cell")}, but the rows have {_width}.",
                Remedy.Separator("If they use decimal commas"));
    }
}
