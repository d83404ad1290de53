using FbpoGen.Formats.Tables.Delimited;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>Finds what comes before an edge list's edges: a header or a line of sizes, and a column that numbers the lines.</summary>
internal sealed class EdgeLayout
{
    private readonly InputFile _file;
    private readonly Grid _grid;

    public EdgeLayout(InputFile file, TableOptions options)
    {
        Lines = new ListLines(file, options.Separator, Score);
        (_file, _grid) = (file, Lines.Grid);
        Lines.SkipTitles(row => _grid.Count(row, CellKinds.IsFilled) == 1 && _grid.IsRemark(row));
        int top = Lines.First;

        // pandas and R write the number of each line first, under an empty heading or under none.
        bool isCornerEmpty = !_grid[top, 0].Kind.IsFilled() && _grid.IsRemark(top);
        bool lacksCorner = Lines.Count > 1 && _grid.Length(top) == _grid.Length(top + 1) - 1 && _grid.IsRemark(top)
            && _grid.StartOfRun(Lines.Rows.Skip(1).Select(row => _grid[row, 0])) is 0 or 1;
        FirstColumn = options.HasRowLabels ?? (isCornerEmpty || lacksCorner) ? 1 : 0;

        Sizes = options.HasHeader is null ? ReadSizes(top) : null;
        if (Sizes is not null)
            Opening = Lines.TakeFirst("sizes");
        else if (options.HasHeader ?? (isCornerEmpty || lacksCorner || LooksLikeHeader(top)))
            Opening = Lines.TakeFirst("header");
        else if (options.HasHeader is null)
            Lines.NoteLikelyHeader(FirstColumn, most: 2);
    }

    public ListLines Lines { get; }

    /// <summary>The column of each edge's first end.</summary>
    public int FirstColumn { get; }

    /// <summary>The numbers of rows and columns, or only that of the vertices, if a line states them.</summary>
    public long[]? Sizes { get; }

    /// <summary>What the first line was taken for.</summary>
    public string Opening { get; } = "no header";

    // A separator must split every line. Spaces come last, since names have them, unless they show a weight that has commas.
    private static double Score(Grid sample)
    {
        int[] rows = ListLines.LaterRows(sample);
        bool showsWeight = sample.Separator == ' ' && rows.All(row => sample[row, 2].Kind.IsNumber())
            && rows.Any(row => sample[row, 2].Kind is CellKind.CommaNumber or CellKind.EitherNumber);
        bool showsAttributes = sample.Separator == ' ' && rows.All(row => sample.BytesOf(sample[row, 2]) is [(byte)'{', ..]);
        double split = rows.Count(row => sample.Length(row) > 1) / Math.Max(1.0, rows.Length);
        double preference = sample.Separator switch
        {
            '\t' or ';' => 0.02,
            _ when showsWeight || showsAttributes => 0.01,
            _ => 0,
        };
        return split * (1 + preference);
    }

    // The usual words, text above numbers, or the numbers that pandas puts above names.
    private bool LooksLikeHeader(int top)
    {
        bool IsAbove(int column, Func<CellKind, bool> isBelow) =>
            2 * Lines.Rows.Skip(1).Count(row => isBelow(_grid[row, column].Kind)) >= Math.Max(1, Lines.Count);
        bool HeadsNumbers(int column) => _grid[top, column].Kind is CellKind.Text or CellKind.True
            && !CellText.IsFormula(_grid.TextOf(top, column)) && IsAbove(column, CellKinds.IsNumber);

        Cell[] ends = [_grid[top, FirstColumn], _grid[top, FirstColumn + 1]];
        if (ends.Any(end => end.Kind.IsNumber()))
            return _grid.StartOfRun(ends) == 0 && IsAbove(FirstColumn, CellKinds.IsText);
        bool readsAsHeader = EdgeHeadings.AreAt(_grid, top, FirstColumn) || Enumerable.Range(FirstColumn, 3).Any(HeadsNumbers);
        return readsAsHeader && !EndsRecur(top);
    }

    // Vertices may be called u and v.
    private bool EndsRecur(int top)
    {
        string[] ends = [_grid.TextOf(top, FirstColumn), _grid.TextOf(top, FirstColumn + 1)];
        return Lines.Rows.Skip(1).Any(row => Enumerable.Range(FirstColumn, 2).Any(
            column => _grid[row, column].Kind.IsText() && ends.Contains(_grid.TextOf(row, column))));
    }

    // The vertices and the edges, or the rows, the columns and the edges.
    private long[]? ReadSizes(int top)
    {
        int length = _grid.FilledLength(top), edges = Lines.Count - 1;
        if (FirstColumn > 0 || length is not (2 or 3) || edges == 0)
            return null;
        long[] numbers = [.. Enumerable.Range(0, length).Select(column => _grid.WholeNumberOf(_grid[top, column]) ?? -1)];
        if (numbers.Min() < 1)
            return null;

        (int offset, Remedy ifEdge) = (_grid.OffsetOf(top), Remedy.Header("If it is an edge", false));
        IEnumerable<int> rest = Lines.Rows.Skip(1);
        bool isUnlikeEdges = rest.All(row => _grid.FilledLength(row) != length || _grid[row, 0].Kind.IsText());
        if (isUnlikeEdges && numbers[^1] != edges)
            throw _file.ErrorAt(offset, $"This line announces {numbers[^1]:N0} edges, but the file has {edges:N0}.", ifEdge);
        long[] sizes = numbers[..^1];
        if (isUnlikeEdges)
            return sizes;

        bool Fits(int row) => _grid.WholeNumberOf(_grid[row, 0]) <= sizes[0] && _grid.WholeNumberOf(_grid[row, 1]) <= sizes[^1];
        if (numbers[^1] != edges || !rest.All(Fits))
            return null;
        _file.Note(offset, "This line fits the sizes and the number of the edges that follow, and is read as those.", ifEdge);
        return sizes;
    }
}
