using FbpoGen.Modeling;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Searching;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// The path from a problem to its solution: draft, presolve, plan, search, and an exact check on the user's own data.
/// </summary>
internal static class Solver
{
    public static Solution Solve(
        Problem problem, Assignment? start, ChainLayout? chain, SolveOptions? options, CancellationToken cancellationToken)
    {
        options ??= new SolveOptions();
        var stop = new StopSignal(options.TimeLimit, cancellationToken);
        var draft = new Draft(problem);
        var run = new SolveRun(draft, draft.Nearest(start), options, stop);
        run.Execute(chain);

        Assignment assignment = draft.Restore(run.Selections());
        Rational value = problem.Evaluate(assignment), bound = run.Bound;
        if (draft.ToObjective(value) < run.Value || draft.ToObjective(value) > bound || problem.FindViolation(assignment) is not null)
            throw new InvalidOperationException("The solver's answer failed its final exact check. This is a bug in FbpoGen.");

        // Merging parallel items may have lost the start, and a stopped solve may not have made up for it.
        if (start is not null && problem.FindViolation(start) is null && draft.ToObjective(problem.Evaluate(start) - value).Sign > 0)
            (assignment, value) = (new Assignment(problem.Blocks, [.. problem.Blocks.Select(start.BitsOf)]), problem.Evaluate(start));

        StopReason reason = run.IsComplete ? StopReason.GapReached : stop.Reason;
        var solution = new Solution(assignment, value, draft.ToObjective(bound), reason, run.Statistics());
        options.Progress?.Report(run.Progress() with { Value = solution.ExactValue });
        return solution;
    }

    public static SolvePlan Explain(Problem problem, SolveOptions? options)
    {
        SolveMethod method = options?.Method ?? SolveMethod.Auto;
        var never = new StopSignal(null, CancellationToken.None);
        PartPlan[] plans =
            [.. Presolved.Of(new Draft(problem), never).Parts.Select(part => Planner.Plan(part.Problem, method, null, never))];
        PartPlan? hardest = plans.MaxBy(plan => plan.Seconds);
        return new SolvePlan
        {
            Parts = [.. plans.Select(plan => plan.Blocks)],
            Method = hardest?.Method ?? SolveMethod.Enumerate,
            EstimatedSeconds = Math.Min(double.MaxValue, plans.Sum(plan => plan.Seconds)),
            Warning = hardest is null ? null : Reach.Warning(hardest, method),
        };
    }
}
