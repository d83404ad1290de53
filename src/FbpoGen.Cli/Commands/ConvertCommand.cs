using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Problems;

namespace FbpoGen.Cli.Commands;

internal sealed class ConvertCommand : ToolCommand
{
    private readonly ProblemArgument _problem;
    private readonly Argument<string> _target;

    public ConvertCommand()
        : base("convert", "Write a problem in another format.", "problem.json problem.pip")
    {
        _problem = new ProblemArgument(this);
        _target = AddPath("OUT", "A name that ends in .json, .pip (factorized, for SCIP), .opb or .qubo (both multiplied out).");
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        string path = arguments.GetRequiredValue(_target), format = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (format is not ("json" or "pip" or "opb" or "qubo"))
            throw new InputException($"{path}: The name must end in .json, .pip, .opb or .qubo.");
        ProblemInput problem = _problem.Read(arguments, terminal).Input;
        if (terminal.HasOpened(path))
            throw new InputException($"{path}: The converted problem would replace the input. Give it another name.");
        string? note = null;
        try
        {
            OutputFile.WriteText(path, output => note = problem.Write(format, output));
        }
        catch (InfeasibleException error)
        {
            throw new InputException(error.Message);
        }

        if (note is not null)
            terminal.Note($"{path}: {note}");
        return ExitCode.Answered;
    }
}
