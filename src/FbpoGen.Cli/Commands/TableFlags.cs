using System.CommandLine;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Commands;

/// <summary>The options that say how a table is laid out in its file.</summary>
internal sealed class TableFlags
{
    private readonly Option<bool> _header;
    private readonly Option<bool> _noHeader;
    private readonly Option<bool> _rowLabels;
    private readonly Option<bool> _noRowLabels;
    private readonly Option<string> _separator;
    private readonly Option<string> _decimal;
    private readonly Option<string> _sheet;
    private readonly Option<string> _rows;
    private readonly Option<string> _columns;
    private readonly Option<string> _empty;
    private readonly Option<bool> _missingAsZero;

    /// <param name="command">The command that takes them.</param>
    /// <param name="isListed">False where a table is only one of the inputs, so that the help stays short.</param>
    public TableFlags(ToolCommand command, bool isListed)
    {
        int first = command.Options.Count;
        _header = command.AddSwitch("--header", "The first row names the columns.");
        _noHeader = command.AddSwitch("--no-header", "The first row holds values.");
        _rowLabels = command.AddSwitch("--row-labels", "The first column names the rows.");
        _noRowLabels = command.AddSwitch("--no-row-labels", "The first column holds values.");
        _separator = command.AddOption<string>(
            "--separator", "CHARACTER", "What is between cells: one character, or 'tab' or 'space'.");
        _decimal = command.AddChoice("--decimal", "point|comma", "The decimal mark.");
        _sheet = command.AddOption<string>("--sheet", "NAME", "A workbook's sheet, by name or by number from 1.");
        _rows = command.AddOption<string>("--rows", "LIST", "The rows to use, listed as for --columns.");
        _columns = command.AddOption<string>(
            "--columns", "LIST", "The columns to use: names, or numbers that count the value columns from 1, as in 1-4,7.");
        _empty = command.AddChoice("--empty", "zero|missing", "What an empty cell means. The default is zero.");
        _missingAsZero = command.AddSwitch("--missing-as-zero", "Read nan, NA and ? as 0.");
        foreach (Option option in command.Options.Skip(first))
            option.Hidden = !isListed;
    }

    public TableOptions Read(ParseResult arguments) => new()
    {
        HasHeader = arguments.Either(_header, _noHeader),
        HasRowLabels = arguments.Either(_rowLabels, _noRowLabels),
        Separator = arguments.GetValue(_separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [char only] when TableOptions.CanSeparate(only) => only,
            string other => throw _separator.Refusal("one ASCII character, or 'tab' or 'space'", other),
        },
        DecimalMark = arguments.Choice(_decimal) switch
        {
            null => null,
            "point" => '.',
            _ => ',',
        },
        Sheet = arguments.GetValue(_sheet),
        Rows = arguments.GetValue(_rows),
        Columns = arguments.GetValue(_columns),
        Empty = arguments.Choice<EmptyCells>(_empty),
        Missing = arguments.GetValue(_missingAsZero) ? MissingEntries.Zero : MissingEntries.Refuse,
    };
}
