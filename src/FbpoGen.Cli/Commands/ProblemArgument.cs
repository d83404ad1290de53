using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Cli.Commands;

/// <summary>The FILE of the commands that take a problem, with the options that say how to read it.</summary>
internal sealed class ProblemArgument(ToolCommand command)
{
    private readonly Argument<string> _file = command.AddPath(
        "FILE", "A JSON problem, a .qubo, .sparse, .qs, .coo, .opb, .pip or .lp file, or - for standard input.");
    private readonly Option<string> _format = command.AddChoice(
        "--format",
        "json|qubo|sparse|coo|opb|pip|lp|matrix",
        "The format, when the name does not show it. A matrix Q stands for xᵀQx, and takes the options of tables, such as --header.");
    private readonly Option<bool> _maximize = command.AddSwitch("--maximize", "Maximize, whatever the file says.");
    private readonly Option<bool> _minimize = command.AddSwitch("--minimize", "Minimize, whatever the file says.");
    private readonly Option<string> _domain =
        command.AddChoice("--domain", "spin|binary", "The variables of a COO file that does not say.");
    private readonly TableFlags _table = new(command, isListed: false);

    /// <summary>The caller gives the note on any scale and offset, by <see cref="OpenedProblem.NoteRescaling"/>.</summary>
    public OpenedProblem Read(ParseResult arguments, Terminal terminal, Action<InputFile>? onOpened = null)
    {
        var options = new ProblemOptions
        {
            Format = arguments.Choice<ProblemFormat>(_format),
            Sense = arguments.Either(_maximize, _minimize) switch
            {
                true => Sense.Maximize,
                false => Sense.Minimize,
                null => null,
            },
            Domain = arguments.Choice<Domain>(_domain),
            Table = _table.Read(arguments),
        };
        InputFile file = terminal.Open(arguments.GetRequiredValue(_file));
        onOpened?.Invoke(file);
        ProblemInput problem = new Advice(arguments, terminal).Read(file, () => ProblemInput.Read(file, options));
        if (problem.Reading is { } reading)
            terminal.Log.Readings.Add(reading);
        return new OpenedProblem(problem, problem.RescalingNote(file), terminal);
    }
}

/// <summary>A problem that has been read, and the note on its scale and offset, which waits for a value.</summary>
internal sealed record OpenedProblem(ProblemInput Input, ReadNote? Rescaling, Terminal Terminal)
{
    /// <summary>Gives the note, if there is one, and returns the original of the value.</summary>
    public Rational? NoteRescaling(Rational? value = null)
    {
        if (Rescaling is null)
            return null;
        Rational? original = value is null ? null : (Rational?)Input.Rescaling.Apply(value.Value);
        Terminal.NoteOnInput(original is null ? $"{Rescaling}" : $"{Rescaling} That gives {TextAnswer.Describe(original.Value)}.");
        return original;
    }
}
