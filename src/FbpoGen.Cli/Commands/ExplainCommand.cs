using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;
using FbpoGen.Solving;

namespace FbpoGen.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private readonly ProblemArgument _problem;
    private readonly Option<bool> _json;
    private readonly SolveFlags _flags;

    public ExplainCommand()
        : base("explain", "Show the ranks, the block order, the method and the estimated work, without solving.", "problem.json")
    {
        _problem = new ProblemArgument(this);
        _json = AddJsonSwitch();
        _flags = new SolveFlags(this);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        SolveOptions options = _flags.Read(arguments);
        ProblemInput problem = _problem.Read(arguments, terminal);
        bool json = arguments.GetValue(_json);
        try
        {
            Action<SolvePlan, IModel, TextWriter> write = json ? PlanOutput.WriteJson : PlanOutput.WriteText;
            write(Solver.Explain(problem.Model, options), problem.Model, terminal.Output);
        }
        catch (InfeasibleException error)
        {
            Action<Answer, TextWriter> write = json ? JsonAnswer.Write : TextAnswer.Write;
            write(Answer.Of(error), terminal.Output);
        }

        return ExitCode.Answered;
    }
}
