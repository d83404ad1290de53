using System.CommandLine;
using FbpoGen.Cli.Output;

namespace FbpoGen.Cli.Commands;

/// <summary>One of the tool's commands. Bad input is reported by throwing <see cref="InputException"/>.</summary>
internal abstract class ToolCommand(string name, string summary, string example)
    : Command(name, $"{summary}\nExample: fbpo {name} {example}")
{
    public abstract ExitCode Run(ParseResult arguments, Terminal terminal);

    public Option<bool> AddSwitch(string name, string description) => AddOption<bool>(name, null, description);

    /// <summary>An option that takes one of some words, which are listed with bars between them.</summary>
    public Option<string> AddChoice(string name, string choices, string description) =>
        AddOption<string>(name, choices, description);

    public Option<T> AddOption<T>(string name, string? placeholder, string description)
    {
        var option = new Option<T>(name) { Description = description, HelpName = placeholder };
        Options.Add(option);
        return option;
    }

    public Argument<string> AddPath(string name, string description, bool optional = false)
    {
        ArgumentArity arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        var argument = new Argument<string>(name) { Description = description, Arity = arity };
        Arguments.Add(argument);
        return argument;
    }

    protected Option<bool> AddJsonSwitch() => AddSwitch("--json", "Print the answer as one JSON object.");
}
