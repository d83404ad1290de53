using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using FbpoGen.Solving;

namespace FbpoGen.Cli.Commands;

internal sealed class SolveCommand : SolvingCommand
{
    private readonly ProblemArgument _problem;
    private readonly Option<string> _start;

    public SolveCommand()
        : base("solve", "Find the optimum of a problem file or an explicit polynomial.",
            "problem.json --time-limit 60 --output answer.json")
    {
        _problem = new ProblemArgument(this);
        _start = AddOption<string>("--start", "SOLUTION", "Start from a saved JSON answer.");
    }

    protected override bool MayReplace(ParseResult arguments, string path) =>
        arguments.GetValue(_start) is { } start && AtomicFile.IsSame(start, path);

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        ProblemInput problem = _problem.Read(arguments, terminal, Rehearsal.StartFor);
        Assignment? start = arguments.GetValue(_start) is { } path
            ? SolutionReader.Read(terminal.Open(path), problem.Model.Blocks).Assignment
            : null;
        IReadOnlyList<Block> blocks = problem.Model.Blocks;
        return (options, token) =>
            Answer.Of(Solver.Solve(problem.Model, start, chain: null, options, token), "Value", j => blocks[j], problem.FirstNumber);
    }
}
