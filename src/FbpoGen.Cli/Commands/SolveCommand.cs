using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using Rationals;

namespace FbpoGen.Cli.Commands;

internal sealed class SolveCommand : SolvingCommand
{
    // A checkpoint's first two slots are the main solve's.
    private const int WhyNotSlot = 2;

    private readonly ProblemArgument _problem;
    private readonly Option<string> _start;
    private readonly AlternativeFlags _alternatives;

    public SolveCommand()
        : base("solve", "Find the optimum of a problem file or an explicit polynomial.",
            "problem.json --time-limit 60 --output answer.json")
    {
        _problem = new ProblemArgument(this);
        _start = AddOption<string>("--start", "SOLUTION", "Start from a saved JSON answer.");
        _alternatives = new AlternativeFlags(this);
    }

    protected override bool MayReplace(ParseResult arguments, string path) =>
        arguments.GetValue(_start) is { } start && AtomicFile.IsSame(start, path);

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        (int Count, string[]? Distinct)? top = _alternatives.Top(arguments);
        OpenedProblem opened = _problem.Read(arguments, terminal, Rehearsal.StartFor);
        ProblemInput problem = opened.Input;
        Assignment? start = arguments.GetValue(_start) is { } path
            ? SolutionReader.Read(terminal.Open(path), problem).Assignment
            : null;
        (string, Block, int)? item = _alternatives.WhyNot(arguments, problem);
        return (options, token) =>
        {
            Alternatives<Solution>? ranked = top is { } wanted
                ? Solver.SolveTop(problem.Model, wanted.Count, wanted.Distinct, start, chain: null, options, token)
                : null;
            Solution best = ranked?[0] ?? Solver.Solve(problem.Model, start, chain: null, options, token);
            Contrast? contrast = item is { } asked ? WhyNot(problem, best, asked, options, token) : null;
            return AnswerOf(best, problem) with
            {
                Alternatives = ranked is null
                    ? null
                    : new Ranking(
                        [.. ranked.Select(next => AnswerOf(next, problem))], ranked.Status == SolveStatus.Optimal, ranked.StopReason),
                WhyNot = contrast,
                OriginalValue = opened.NoteRescaling(best.ExactValue),
                CheckpointError = contrast?.Answer.CheckpointError ?? best.Statistics.CheckpointError,
            };
        };
    }

    private static Answer AnswerOf(Solution solution, ProblemInput problem)
    {
        IReadOnlyList<Block> blocks = problem.ShownBlocks;
        return Answer.Of(solution, "Value", j => blocks[j], problem.FirstNumber);
    }

    private static Contrast WhyNot(
        ProblemInput problem, Solution best, (string Text, Block Block, int Index) item, SolveOptions options, CancellationToken token)
    {
        // Each item has a slot of its own, so that a checkpoint serves any question.
        int number = problem.Model.Blocks.TakeWhile(block => block != item.Block).Sum(block => block.Size) + item.Index;
        options = options.After(best.Statistics.Elapsed) with { CheckpointSlot = WhyNotSlot + 2 * number };
        try
        {
            Counterfactual<Solution, IReadOnlyList<Rational>> other =
                Solver.WhyNot(problem.Model, best, item.Block, item.Index, options, token);
            return new Contrast(item.Text, AnswerOf(other.Alternative, problem), other.ExactDifference, other.Terms);
        }
        catch (InfeasibleException error)
        {
            return new Contrast(item.Text, Answer.Of(error), Rational.Zero, []);
        }
        catch (NoSolutionFoundException error)
        {
            return new Contrast(item.Text, Answer.Of(error), Rational.Zero, []);
        }
    }
}
