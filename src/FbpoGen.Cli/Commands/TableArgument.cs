using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

/// <summary>The TABLE of the commands that take one, with the options that say how to read it.</summary>
internal sealed class TableArgument
{
    private readonly Argument<string> _file;
    private readonly Option<string[]> _factors;
    private readonly Option<string> _format;
    private readonly Option<bool> _header;
    private readonly Option<bool> _noHeader;
    private readonly Option<bool> _rowLabels;
    private readonly Option<bool> _noRowLabels;
    private readonly Option<string> _separator;
    private readonly Option<string> _decimal;
    private readonly Option<string> _rows;
    private readonly Option<string> _columns;
    private readonly Option<bool> _transpose;
    private readonly Option<bool> _missingAsZero;

    public TableArgument(ToolCommand command)
    {
        _file = command.AddPath("TABLE", "Delimited text, .mtx, .tns or .npy, or - for standard input.", optional: true);
        _factors = command.AddOption<string[]>(
            "--factors", "A B ...", "In place of TABLE: one factor matrix per mode, with a row per index.");
        _factors.AllowMultipleArgumentsPerToken = true;
        _format = command.AddChoice("--format", "csv|mtx|tns|npy", "The format, when the name does not show it.");
        _header = command.AddSwitch("--header", "The first row names the columns.");
        _noHeader = command.AddSwitch("--no-header", "The first row holds values.");
        _rowLabels = command.AddSwitch("--row-labels", "The first column names the rows.");
        _noRowLabels = command.AddSwitch("--no-row-labels", "The first column holds values.");
        _separator = command.AddOption<string>(
            "--separator", "CHARACTER", "What is between cells: one character, or 'tab' or 'space'.");
        _decimal = command.AddChoice("--decimal", "point|comma", "The decimal mark.");
        _rows = command.AddOption<string>("--rows", "LIST", "The rows to use, listed as for --columns.");
        _columns = command.AddOption<string>(
            "--columns", "LIST", "The columns to use: names, or numbers that count the value columns from 1, as in 1-4,7.");
        _transpose = command.AddSwitch("--transpose", "Swap rows and columns, after --rows and --columns.");
        _missingAsZero = command.AddSwitch("--missing-as-zero", "Read nan, NA and ? as 0.");
        Standardize = command.AddSwitch("--standardize", "Centre each column, and divide it by its standard deviation.");
    }

    public Option<bool> Standardize { get; }

    /// <param name="arguments">The command line.</param>
    /// <param name="terminal">Supplies standard input, and takes the notes.</param>
    /// <param name="allowsMissing">Whether the command can leave out missing entries.</param>
    /// <param name="standardizes">False when the command applies --standardize itself.</param>
    public LabeledTable Read(ParseResult arguments, Terminal terminal, bool allowsMissing = false, bool standardizes = true)
    {
        TableOptions options = ReadOptions(arguments);
        bool standardize = standardizes && arguments.GetValue(Standardize);
        LabeledTable table = (arguments.GetValue(_file), arguments.GetValue(_factors)) switch
        {
            (string path, null or []) => ReadOne(path, allowsMissing && !standardize),
            (null, [_, _, ..] paths) => Combine([.. paths.Select(path => ReadOne(path, false))]),
            _ => throw new InputException("Give either a TABLE, or --factors with two or more files."),
        };
        return standardize ? table.Standardized() : table;

        LabeledTable ReadOne(string path, bool mayLack)
        {
            InputFile file = terminal.Open(path);
            LabeledTable read = TableReader.Read(file, options);
            file.Notes.ForEach(terminal.Note);
            return arguments.GetValue(_missingAsZero) ? read.WithZeroForMissing()
                : mayLack || read.DescribeMissing() is not { } place ? read
                : throw file.Error($"The entry at {place} is missing. Add --missing-as-zero to read such entries as 0.");
        }
    }

    private static LabeledTable Combine(LabeledTable[] factors) => new(
        Table.FromFactors([.. factors.Select(factor => factor.Table)]), [.. factors.Select(factor => factor.Labels[0])],
            factors[0].FirstNumber);

    private TableOptions ReadOptions(ParseResult arguments) => new()
    {
        Format = arguments.Choice(_format),
        HasHeader = arguments.Either(_header, _noHeader),
        HasRowLabels = arguments.Either(_rowLabels, _noRowLabels),
        Separator = arguments.GetValue(_separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [var only and < '\u007F' and not ('"' or '\r' or '\n')] => only,
            string other => throw _separator.Refusal("one ASCII character, or 'tab' or 'space'", other),
        },
        DecimalMark = arguments.Choice(_decimal) is { } mark ? (mark == "point" ? '.' : ',') : null,
        Rows = arguments.GetValue(_rows),
        Columns = arguments.GetValue(_columns),
        Transpose = arguments.GetValue(_transpose),
    };
}
