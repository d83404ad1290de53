using System.CommandLine;
using FbpoGen.Cli.Output;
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
        OpenedProblem opened = _problem.Read(arguments, terminal);
        IModel model = opened.Input.Model;
        opened.NoteRescaling();
        bool json = arguments.GetValue(_json);
        try
        {
            Action<SolvePlan, IModel, InputLog, TextWriter> write = json ? PlanOutput.WriteJson : PlanOutput.WriteText;
            write(Solver.Explain(model, options), model, terminal.Log, terminal.Output);
        }
        catch (InfeasibleException error)
        {
            Action<Answer, TextWriter> write = json ? JsonAnswer.Write : TextAnswer.Write;
            write(Answer.Of(error) with { Input = terminal.Log }, terminal.Output);
        }

        return ExitCode.Answered;
    }
}
