using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Formats.Problems;

namespace FbpoGen.Cli.Commands;

/// <summary>The FILE of the commands that take a problem, with the options that say how to read it.</summary>
internal sealed class ProblemArgument(ToolCommand command)
{
    private readonly Argument<string> _file = command.AddPath(
        "FILE", "A JSON problem, a .qubo, .sparse, .opb or .pip file, or - for standard input.");
    private readonly Option<string> _format = command.AddChoice(
        "--format", "json|qubo|sparse|opb|pip", "The format, when the name does not show it.");
    private readonly Option<bool> _maximize = command.AddSwitch("--maximize", "Maximize, whatever the file says.");
    private readonly Option<bool> _minimize = command.AddSwitch("--minimize", "Minimize, whatever the file says.");

    public ProblemInput Read(ParseResult arguments, Terminal terminal, Action<InputFile>? onOpened = null)
    {
        Sense? sense = arguments.Either(_maximize, _minimize) is { } isMaximum
            ? (isMaximum ? Sense.Maximize : Sense.Minimize)
            : null;
        string? format = arguments.Choice(_format);
        InputFile file = terminal.Open(arguments.GetRequiredValue(_file));
        onOpened?.Invoke(file);
        return ProblemInput.Read(file, format, sense);
    }
}
