using System.CommandLine;
using System.CommandLine.Parsing;
using FbpoGen.Cli.Commands;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;

namespace FbpoGen.Cli;

/// <summary>Parses a command line, runs its command, and turns the outcome into an exit code.</summary>
internal static class Tool
{
    private const int Answered = 0;
    private const int Failed = 1;
    private const int BadInput = 2;

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            int code = Dispatch(arguments is [] ? ["--help"] : arguments, terminal);
            terminal.Output.Flush();
            return arguments is [] ? BadInput : code;
        }
        catch (Exception error) when (error is InputException or UnsuitableInputException or CheckpointException)
        {
            terminal.Note(error.Message);
            return BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Note("There is not enough memory for this problem.");
            return Failed;
        }
        catch (IOException error)
        {
            terminal.Note(error.Message);
            return Failed;
        }
        catch (Exception error)
        {
            terminal.Note($"This is a fault in fbpo, not in your input. Please report it, with what follows.\n{error}");
            return Failed;
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Proved, exact optima of factorized binary polynomial problems. Each command's --help has an example.")
        {
            new SolveCommand(),
            new BellCommand(),
            PatternCommand.Submatrix(),
            PatternCommand.CutNorm(),
            PatternCommand.Biclique(),
            new FactorizeCommand(),
            new L1PcaCommand(),
            new MaxCutCommand(),
            new CellsCommand(),
            new ExplainCommand(),
            new CheckCommand(),
            new ConvertCommand(),
            new WorkerCommand(),
        };
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [ParseError first, ..])
        {
            string help = parsed.CommandResult.Command is ToolCommand named ? $"fbpo {named.Name} --help" : "fbpo --help";

            // The parser takes any unknown word for a path, which would hide a misspelt option.
            string? unknown = arguments.FirstOrDefault(word => word is ['-', '-', _, ..]
                && parsed.CommandResult.Command is ToolCommand known
                && !known.Options.Any(option => option.Name == word.Split('=')[0]));
            string fault = unknown is not null ? $"There is no option {InputException.Quote(unknown)}."
                : parsed.UnmatchedTokens is [string stray, ..] ? $"{InputException.Quote(stray)} is not expected here."
                : first.Message;
            throw new InputException($"{fault} See '{help}'.");
        }

        if (parsed.Action is not null || parsed.CommandResult.Command is not ToolCommand command)
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });
        command.Run(parsed, terminal);
        return Answered;
    }
}
