using System.CommandLine;
using FbpoGen.Formats;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

/// <summary>The FILE of the commands that take a problem, with the options that say how to read it.</summary>
internal sealed class ProblemArgument(ToolCommand command)
{
    private readonly Argument<string> _file = command.AddPath("FILE", "A problem file, or - for standard input.");
    private readonly Option<bool> _maximize = command.AddSwitch("--maximize", "Maximize, whatever the file says.");
    private readonly Option<bool> _minimize = command.AddSwitch("--minimize", "Minimize, whatever the file says.");

    public Problem Read(ParseResult arguments, Terminal terminal)
    {
        Sense? sense = (arguments.GetValue(_maximize), arguments.GetValue(_minimize)) switch
        {
            (true, true) => throw new InputException("Give --maximize or --minimize, not both."),
            (true, _) => Sense.Maximize,
            (_, true) => Sense.Minimize,
            _ => null,
        };
        return ProblemReader.Read(terminal.Open(arguments.GetRequiredValue(_file)), sense);
    }
}
