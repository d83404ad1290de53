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
        : base(
            "check", "Evaluate an assignment exactly, and test it against the limits and the constraints.", "problem.json answer.json")
    {
        _problem = new ProblemArgument(this);
        _solution = AddPath("SOLUTION", "A JSON object with an \"assignment\", as 'solve --json' prints it.");
        _json = AddJsonSwitch();
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        OpenedProblem opened = _problem.Read(arguments, terminal);
        IModel problem = opened.Input.Model;
        (Assignment assignment, Rational? stated) = SolutionReader.Read(
            terminal.Open(arguments.GetRequiredValue(_solution)), opened.Input);
        Rational? value = ValueAt(problem, assignment);
        string? violation = problem.FindViolation(assignment);
        if (violation is null && problem is Problem { Denominator: not null } ratio
            && (value is null || ratio.Divisor(assignment).Sign < 0))
            throw new InputException("The denominator must be positive on every valid selection, but it is not at this assignment.");
        IReadOnlyList<ConstraintSlack> slacks = ConstraintChecks.Slacks(problem.Constraints, assignment);
        string status = violation is null ? "feasible" : "infeasible";
        if (stated is { } claim && claim != value)
            terminal.NoteOnInput($"The solution states the value {Exact.Format(claim)}, which is not its assignment's value.");
        Rational? original = opened.NoteRescaling(value);

        if (arguments.GetValue(_json))
        {
            terminal.Output.WriteLine(JsonText.Object(
                ("status", JsonText.String(status)),
                ("value", value is null ? null : JsonText.String(Exact.Format(value.Value))),
                ("originalValue", original is null ? null : JsonText.String(Exact.Format(original.Value))),
                ("reason", violation is null ? null : JsonText.String(violation)),
                ("slacks", JsonAnswer.Slacks(slacks)),
                ("notes", JsonAnswer.Notes(terminal.Log))));
        }
        else
        {
            string? shown = value is null ? null : TextAnswer.Describe(value.Value);
            TextAnswer.WriteFacts(terminal.Output, [("Status", status), ("Value", shown), ("Reason", violation)]);
            TextAnswer.WriteSlacks(terminal.Output, slacks);
        }

        return ExitCode.Answered;
    }

    // A ratio has no value where its denominator is zero.
    private static Rational? ValueAt(IModel problem, Assignment assignment)
    {
        try
        {
            return problem.Evaluate(assignment);
        }
        catch (DivideByZeroException)
        {
            return null;
        }
    }
}
