using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Problems;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly ProblemArgument _problem;
    private readonly Argument<string> _solution;
    private readonly Option<bool> _json;

    public CheckCommand()
        : base("check", "Evaluate an assignment exactly, and test it against the limits.", "problem.json answer.json")
    {
        _problem = new ProblemArgument(this);
        _solution = AddPath("SOLUTION", "A JSON object with an \"assignment\", as 'solve --json' prints it.");
        _json = AddJsonSwitch();
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        IModel problem = _problem.Read(arguments, terminal).Model;
        (Assignment assignment, Rational? stated) = SolutionReader.Read(
            terminal.Open(arguments.GetRequiredValue(_solution)), problem.Blocks);
        Rational value = problem.Evaluate(assignment);
        string? violation = problem.FindViolation(assignment);
        string status = violation is null ? "feasible" : "infeasible";
        if (stated is { } claim && claim != value)
            terminal.Note($"The solution states the value {Exact.Format(claim)}, which is not its assignment's value.");

        if (arguments.GetValue(_json))
        {
            terminal.Output.WriteLine(JsonText.Object(
                ("status", JsonText.String(status)),
                ("value", JsonText.String(Exact.Format(value))),
                ("reason", violation is null ? null : JsonText.String(violation))));
        }
        else
        {
            TextAnswer.WriteFacts(
                terminal.Output, [("Status", status), ("Value", TextAnswer.Describe(value)), ("Reason", violation)]);
        }

        return ExitCode.Answered;
    }
}
