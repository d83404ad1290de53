using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Commands;

/// <summary>Words the readers' notes and refusals for one command, with its flags for their remedies.</summary>
internal sealed class Advice(ParseResult arguments, Terminal terminal)
{
    /// <summary>Reads a file, and gives its notes.</summary>
    public T Read<T>(InputFile file, Func<T> read)
    {
        try
        {
            T content = read();
            file.Notes.ForEach(note => terminal.NoteOnInput(Word(note)));
            return content;
        }
        catch (ReadException error)
        {
            throw new InputException(Word(error.Cause) + OtherCommands(error.Cause));
        }
    }

    // A file that is refused as a whole for its kind may suit another command.
    private static string OtherCommands(ReadNote cause) => cause switch
    {
        { Line: null, Remedies: [.., { Value: TableFormat.Csv }] } => " For a problem, use 'fbpo solve'.",
        { Line: null, Remedies: [.., { Value: ProblemFormat.Matrix }] } => " For other tables, and for graphs, see 'fbpo --help'.",
        _ => "",
    };

    private static (string Flag, string? Value) FlagOf(Remedy remedy) => (remedy.Option, remedy.Value) switch
    {
        (nameof(TableOptions.HasHeader), bool has) => (has ? "--header" : "--no-header", null),
        (nameof(TableOptions.HasRowLabels), bool has) => (has ? "--row-labels" : "--no-row-labels", null),
        (nameof(TableOptions.DecimalMark), char mark) => ("--decimal", mark == '.' ? "point" : "comma"),
        (nameof(TableOptions.Missing), MissingEntries rule) =>
            (rule == MissingEntries.Zero ? "--missing-as-zero" : "--drop-incomplete", null),
        (string option, var value) => ($"--{option.ToLowerInvariant()}", value?.ToString()?.ToLowerInvariant()),
    };

    private string Word(ReadNote note) => note.ToString(Advise);

    // A remedy that this command has no flag for is left out.
    private string? Advise(Remedy remedy)
    {
        (string flag, string? value) = FlagOf(remedy);
        Option? option = arguments.CommandResult.Command.Options.FirstOrDefault(next => next.Name == flag);
        if (option is null || (remedy.Value is Enum && value is not null && !option.HelpName!.Split('|').Contains(value)))
            return null;
        return remedy.Value is null ? $"{remedy.Purpose}, use {flag}." : $"{remedy.Purpose}, add {$"{flag} {value}".TrimEnd()}.";
    }
}
