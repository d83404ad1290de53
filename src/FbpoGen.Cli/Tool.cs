using System.CommandLine;
using System.CommandLine.Parsing;
using FbpoGen.Cli.Commands;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;

namespace FbpoGen.Cli;

/// <summary>Parses a command line, runs its command, and turns the outcome into an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        ExitCode code = RunAndReport(arguments, terminal);
        terminal.Error.Flush();
        return (int)code;
    }

    private static ExitCode RunAndReport(string[] arguments, Terminal terminal)
    {
        try
        {
            ExitCode code = Dispatch(arguments is [] ? ["--help"] : arguments, terminal);
            if (!code.HasFlag(ExitCode.StandardOutputFailed))
                terminal.Output.Flush();
            return arguments is [] ? ExitCode.BadInput : code;
        }
        catch (Exception error) when (error is InputException or ReadException or UnsuitableInputException or CheckpointException)
        {
            terminal.Note(error.Message);
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Note("There is not enough memory for this problem.");
            return ExitCode.Failed;
        }
        catch (IOException error)
        {
            terminal.Note(error.Message);
            return ExitCode.Failed;
        }
        catch (Exception error)
        {
            terminal.Note($"This is a fault in fbpo, not in your input. Please report it, with what follows.\n{error}");
            return ExitCode.Failed;
        }
    }

    private static ExitCode Dispatch(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Proved, exact optima of factorized binary polynomial problems. Each command's --help has an example.")
        {
            new SolveCommand(),
            new BellCommand(),
            PatternCommand.Submatrix(),
            PatternCommand.CutNorm(),
            new BicliqueCommand(),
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
            string fault = unknown is not null ? $"There is no option {Quote(unknown)}."
                : parsed.UnmatchedTokens is [string stray, ..] ? $"{Quote(stray)} is not expected here."
                : first.Message;
            throw new InputException($"{fault} See '{help}'.");
        }

        if (parsed.Action is not null || parsed.CommandResult.Command is not ToolCommand command)
            return (ExitCode)parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });
        return command.Run(parsed, terminal);
    }

    // A misplaced word may be a Redis setting, and messages end up in logs.
    private static string Quote(string word)
    {
        const string Password = "password=";
        int start = word.IndexOf(Password, StringComparison.OrdinalIgnoreCase);
        return Excerpt.Quote(start < 0 ? word : $"{word[..(start + Password.Length)]}…");
    }
}
