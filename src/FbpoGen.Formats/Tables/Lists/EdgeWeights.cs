using System.Text;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Tables.Delimited;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>The third column of an edge list: weights, NetworkX's attributes, or something else, which is left out.</summary>
internal sealed partial class EdgeWeights
{
    private readonly InputFile _file;
    private readonly Grid _grid;
    private readonly int _column;
    private readonly CellValues? _values;
    private readonly bool _hasAttributes;

    public EdgeWeights(InputFile file, Grid grid, TableOptions options, int[] rows, int column)
    {
        (_file, _grid, _column) = (file, grid, column);
        IEnumerable<Cell> cells = rows.Select(row => grid[row, column]);
        _hasAttributes = cells.All(cell => grid.BytesOf(cell) is [(byte)'{', ..]);
        bool hasText = cells.Any(cell => cell.Kind.IsText());
        if (cells.Any(cell => cell.Kind.IsNumber() || (cell.Kind.IsFilled() && !hasText)))
            _values = new CellValues(file, grid, options, rows, [column]);
        ArePresent = _values is not null || (_hasAttributes && rows.Any(row => Attribute(row).Success));

        if (_values is not null && options.Empty is null && cells.Any(cell => !cell.Kind.IsFilled()))
            file.Note(cells.First(cell => !cell.Kind.IsFilled()).Start, "Empty weights are read as 0.", CellValues.EmptyRemedies);
        if (_values is null && hasText && !_hasAttributes)
        {
            Cell text = cells.First(cell => cell.Kind.IsText());
            file.Note(
                text.Start, $"Column {column + 1} holds text such as {Excerpt.Quote(grid.TextOf(text))}, so each edge weighs 1.");
        }
    }

    public bool ArePresent { get; }

    /// <summary>How many columns of each line are read.</summary>
    public int ColumnsUsed
    {
        get
        {
            if (_hasAttributes)
                return int.MaxValue;
            return ArePresent ? _column + 1 : _column;
        }
    }

    /// <summary>Null for a missing weight.</summary>
    public Number? Of(int row)
    {
        Cell cell = _grid[row, _column];
        if (_hasAttributes && Attribute(row) is { Success: true } attribute)
            return Literals.LiteralValues.Parse(Encoding.UTF8.GetBytes(attribute.Groups[1].Value), _file, cell.Start);
        if (_values is null)
            return new Number(1);
        if (_grid.Length(row) <= _column)
            throw _file.ErrorAt(cell.Start, "This edge has no weight, though others have one.");
        return cell.Kind.IsText()
            ? throw _file.ErrorAt(cell.Start, $"The weight {Excerpt.Quote(_grid.TextOf(cell))} is not a number.")
            : _values.Of(cell);
    }

    private Match Attribute(int row) => Weight().Match(Encoding.UTF8.GetString(Lines.At(_file.Text.Span, _grid[row, _column].Start)));

    [GeneratedRegex("""['"]weight['"]:\s*([^,}\s]+)""")]
    private static partial Regex Weight();
}
