using System.Text;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;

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

    private DelimitedReader(InputFile file, TableOptions options)
    {
        (_file, _grid) = (file, Separators.Split(file, options.Separator));
        _layout = new Layout(_grid, file, options);
        Func<int, string>? labelOf = _layout.LabelColumn is { } labels ? row => _grid.TextOf(row, labels) : null;
        Func<int, string>? headingOf = _layout.HeaderRow is null ? null : column => _layout.HeadingOf(column)!;
        (_rows, _labels[0]) = Select(options.Rows, "row", _layout.FirstRow, _layout.EndRow, labelOf);
        (_columns, _labels[1]) = Select(options.Columns, "column", _layout.FirstColumn, _layout.EndColumn, headingOf);
    }

    public static LabeledTable Read(InputFile file, TableOptions options) =>
        new DelimitedReader(file, options).ReadValues(options.DecimalMark);

    private (int[] Indices, string[]? Labels) Select(string? list, string what, int first, int end, Func<int, string>? labelOf)
    {
        if (end <= first)
            throw _file.Error("The table has labels but no values.");
        string[]? names = labelOf is null ? null : [.. Enumerable.Range(first, end - first).Select(labelOf)];
        if (list is null && names is [_, .., string last] && TotalLabels.Contains(last.ToUpperInvariant()))
            throw _file.Error(
                $"The last {what} is called {InputException.Quote(last)}. Leave it out with --{what}s 1-{names.Length - 1}, "
                + $"or keep it with --{what}s 1-.");
        int[] picked = IndexSelector.Select(list, $"--{what}s", end - first, names, _file);
        string[]? labels = names is null && list is null
            ? null
            : Array.ConvertAll(picked, k => names?[k] is [_, ..] name ? name : $"{k + 1}");
        return (Array.ConvertAll(picked, k => first + k), labels);
    }

    private LabeledTable ReadValues(char? decimalMark)
    {
        if ((long)_rows.Length * _columns.Length > Math.Min(InputLimits.Entries, 1000L * _file.Text.Length))
            throw _file.Error(
                $"With its short rows filled in, the table of {_rows.Length} × {_columns.Length} cells is over the limit.");
        char mark = decimalMark ?? FindDecimalMark();
        var numbers = new NumberList(_file, _rows.Length * _columns.Length);
        List<int> missing = [];
        foreach (int row in _rows)
        {
            foreach (int column in _columns)
            {
                Cell cell = _grid[row, column];
                if (cell.Kind == CellKind.Missing)
                    missing.Add(numbers.Count);
                numbers.Add(cell.Kind.IsText() ? throw NotANumber(row, column)
                    : cell.Kind.IsNumber() ? NumberAt(row, column, mark)
                    : new Number(cell.Kind == CellKind.True ? 1 : 0));
            }
        }

        return new LabeledTable(
            Table.FromDense([_rows.Length, _columns.Length], numbers.Build(), missing), _labels, FirstNumber: 1);
    }

    private Number NumberAt(int row, int column, char mark)
    {
        Cell cell = _grid[row, column];
        if (CellText.IsOverlong(_grid.BytesOf(cell)))
            return Number.Parse(_grid.BytesOf(cell), _file, cell.Start);
        if (CellText.TryParsePlain(_grid.BytesOf(cell), mark, out Number number))
            return number;
        string text = _grid.TextOf(row, column);
        return CellText.Plain(text, mark) is { } plain
            ? Number.Parse(Encoding.UTF8.GetBytes(plain), _file, cell.Start)
            : throw _file.ErrorAt(
                cell.Start,
                $"{InputException.Quote(text)} is not a number when the decimal mark is '{mark}'. "
                + "One mark must serve the whole table: see --decimal.");
    }

    // The first number that only one mark can read decides. Failing that, 1.234 is a fraction unless semicolons suggest otherwise.
    private char FindDecimalMark()
    {
        Cell? doubtful = null;
        foreach (int row in _rows)
        {
            foreach (int column in _columns)
            {
                Cell cell = _grid[row, column];
                if (cell.Kind is CellKind.PointNumber or CellKind.CommaNumber)
                    return cell.Kind == CellKind.PointNumber ? '.' : ',';
                if (cell.Kind == CellKind.EitherNumber && (_grid.Separator == ';' || _grid.BytesOf(cell).Contains((byte)',')))
                    doubtful ??= cell;
            }
        }

        return doubtful is not { } first ? '.' : throw _file.ErrorAt(
            first.Start,
                $"{InputException.Quote(_grid.BytesOf(first))} could be a fraction or a number of thousands. "
                + "Settle it with --decimal point or --decimal comma.");
    }

    private InputException NotANumber(int row, int column)
    {
        int number = column - _layout.FirstColumn + 1, count = _layout.EndColumn - _layout.FirstColumn;
        string name = _layout.HeadingOf(column) is [_, ..] heading ? InputException.Quote(heading) : $"{number}";
        string text = InputException.Quote(_grid.TextOf(row, column));
        int[] numeric = [.. Enumerable.Range(1, count)
            .Where(k => !_rows.Any(other => _grid[other, _layout.FirstColumn + k - 1].Kind.IsText()))];
        string keep = string.Join(',', numeric.Select((k, i) => (k, Run: k - i)).GroupBy(next => next.Run, next => next.k)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}").Take(20));
        bool isTextRow = count > 1 && _rows.Length > 1 && !_columns.Any(other => _grid[row, other].Kind.IsNumber())
            && _rows.Any(other => _grid[other, column].Kind.IsNumber());
        string advice = (isTextRow, numeric.Length, number == 1 && _layout.LabelColumn is null) switch
        {
            (true, _, _) => $"Correct it, or use --rows to leave out this row, which is number {row - _layout.FirstRow + 1}.",
            (_, 0, _) => "Check the separator, and name it with --separator.",
            (_, _, true) => $"If the column holds labels, add --row-labels. To leave it out, add --columns {keep}.",
            _ => $"Correct it, or leave the column out with --columns {keep}.",
        };
        return _file.ErrorAt(_grid[row, column].Start, $"Column {name} has the text {text} where a number is expected. {advice}");
    }
}
