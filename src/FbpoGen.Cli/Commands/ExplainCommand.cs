using System.CommandLine;
using FbpoGen.Cli.Output;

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

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        SolveOptions options = _flags.Read(arguments);
        var problem = _problem.Read(arguments, terminal);
        bool json = arguments.GetValue(_json);
        try
        {
            (json ? (Action<Modeling.SolvePlan, TextWriter>)PlanOutput.WriteJson : PlanOutput.WriteText)(problem.Explain(options), terminal.Output);
        }
        catch (InfeasibleException error)
        {
            (json ? (Action<Answer, TextWriter>)JsonAnswer.Write : TextAnswer.Write)(new Answer { Reason = error.Message }, terminal.Output);
        }
    }
}
