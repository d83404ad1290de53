using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Formats.Tables;

namespace FbpoGen.Cli.Commands;

/// <summary>The TABLE of the commands that take one, with the options that say how to read it.</summary>
internal sealed class TableArgument
{
    private readonly Argument<string> _file;
    private readonly Option<string[]> _factors;
    private readonly Option<string> _format;
    private readonly TableFlags _flags;
    private readonly Option<bool> _dropIncomplete;
    private readonly Option<bool> _transpose;

    public TableArgument(ToolCommand command)
    {
        _file = command.AddPath("TABLE", "Delimited text, .xlsx, .mtx, .tns, .npy and more, or - for standard input.", optional: true);
        _factors = command.AddOption<string[]>(
            "--factors", "A B ...", "In place of TABLE: one factor matrix per mode, with a row per index.");
        _factors.AllowMultipleArgumentsPerToken = true;
        _format = command.AddChoice(
            "--format", "csv|mtx|tns|npy|xlsx|cxt|edges|transactions|bits|literal", "The format, when the name does not show it.");
        _flags = new TableFlags(command, isListed: true);
        _dropIncomplete = command.AddSwitch("--drop-incomplete", "Leave out the rows with a missing entry, after --transpose.");
        _transpose = command.AddSwitch("--transpose", "Swap rows and columns, after --rows and --columns.");
        Standardize = command.AddSwitch("--standardize", "Centre each column, and divide it by its standard deviation.");
    }

    public Option<bool> Standardize { get; }

    /// <param name="arguments">The command line.</param>
    /// <param name="terminal">Supplies standard input, and takes the notes.</param>
    /// <param name="allowsMissing">Whether the command can leave out missing entries.</param>
    /// <param name="standardizes">False when the command applies --standardize itself.</param>
    /// <param name="hasMarginals">Whether the first row and column are marginals, whose corner is often left blank.</param>
    public LabeledTable Read(
        ParseResult arguments, Terminal terminal, bool allowsMissing = false, bool standardizes = true, bool hasMarginals = false)
    {
        TableOptions options = ReadOptions(arguments);
        bool standardize = standardizes && arguments.GetValue(Standardize);
        bool keepsMissing = allowsMissing && !standardize && options.Missing == MissingEntries.Refuse;
        TableOptions whole = options with
        {
            Missing = keepsMissing ? MissingEntries.Keep : options.Missing,
            MayOmitCorner = hasMarginals,
        };
        LabeledTable table = (arguments.GetValue(_file), arguments.GetValue(_factors)) switch
        {
            (string path, null or []) => ReadOne(path, whole),
            (null, [_, _, ..] paths) => LabeledTable.OfFactors([.. paths.Select(path => ReadOne(path, options))]),
            _ => throw new InputException("Give either a TABLE, or --factors with two or more files."),
        };
        terminal.Log.Readings.AddRange(table.Readings);
        return standardize ? table.Standardized() : table;

        LabeledTable ReadOne(string path, TableOptions chosen)
        {
            InputFile file = terminal.Open(path);
            return new Advice(arguments, terminal).Read(file, () => TableReader.Read(file, chosen));
        }
    }

    private TableOptions ReadOptions(ParseResult arguments)
    {
        TableOptions options = _flags.Read(arguments);
        bool drops = arguments.GetValue(_dropIncomplete);
        if (drops && options.Missing == MissingEntries.Zero)
            throw new InputException("Give --missing-as-zero or --drop-incomplete, not both.");
        return options with
        {
            Format = arguments.Choice<TableFormat>(_format),
            Missing = drops ? MissingEntries.DropRows : options.Missing,
            Transpose = arguments.GetValue(_transpose),
        };
    }
}
