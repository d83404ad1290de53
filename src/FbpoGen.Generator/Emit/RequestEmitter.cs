using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;

namespace FbpoGen.Generator.Emit;

/// <summary>
/// Writes Solve and its relatives twice: on the request type that does the work, and on the problem, which starts one.
/// </summary>
internal sealed class RequestEmitter(SourceWriter writer, ProblemApi api, ChainShape? chain, DirectShape? direct)
{
    private readonly string _request = api.TypeName(Names.Request);
    private readonly string _solution = api.TypeName(Names.Solution);

    private string ItemParameters => string.Join(", ", api.Blocks.Select(block => $"{block.Items()}? {block.Variable()} = null"));

    private string ItemArguments => string.Join(", ", api.Blocks.Select(block => block.Variable()));

    public void WriteEntryPoints() => writer.Spaced(Methods().Where(method => !api.TakenNames.Contains(method.Name)), method =>
    {
        WriteDocumentation(method);
        writer.Line(Files.GeneratedCode);
        writer.Line(api.Header(method.Returns, method.Name, method.Parameters) + " =>");
        writer.Line($"    {api.OrThrow($"new {_request}(this, {Names.Support}.Conditions.None).{method.Name}({method.Arguments})")};");
    });

    public void WriteType()
    {
        writer.Line();
        writer.Summary(
            "The problem with some items required or forbidden, or with a solution to start from. Each call gives a new request.");
        writer.Line(Files.GeneratedCode);
        using (writer.Block($"public sealed class {_request} : global::FbpoGen.IFactorizedProblem<{_solution}>"))
        {
            if (api.Failure is null)
            {
                writer.Line($"private readonly {api.Scope.FullName} _problem;");
                writer.Line($"private readonly {Names.Support}.Conditions _conditions;");
                writer.Line();
                writer.Line($"internal {_request}({api.Scope.FullName} problem, {Names.Support}.Conditions conditions) =>");
                writer.Line("    (_problem, _conditions) = (problem, conditions);");
            }

            foreach (Method method in Methods().Where(method => !api.TakenOnRequest.Contains(method.Name)))
                writer.Member(method.Summary, method.Header, api.OrThrow(method.Body) + ";");
        }
    }

    private void WriteDocumentation(Method method)
    {
        writer.Summary(method.Summary);
        if (method.Name is not ("Solve" or "SolveAsync") || api.Failure is not null)
            return;
        if (method.Name == "Solve")
            writer.Lines(Remarks.For(api, chain, direct).Select(line => "/// " + line));
        string unmet = api.Constraints.Count == 0 ? "a block's limits" : "all the limits and constraints";
        writer.Line($"/// <exception cref=\"global::FbpoGen.InfeasibleException\">No selection meets {unmet}.</exception>");
        if (api.Constraints.Count > 0)
            writer.Line(
                "/// <exception cref=\"global::FbpoGen.NoSolutionFoundException\">It was stopped before it found one.</exception>");
    }

    private IEnumerable<Method> Methods()
    {
        string build = $"_problem.{api.TypeName(Names.Build)}(_conditions)";
        static string Instance(string solver) => $"global::{Names.SolverNamespace}.{solver}.Instance";
        string engine = chain is null ? "chain: null" : Instance(Names.Solver(api.Scope));
        string solvers = (direct is null ? "" : Instance(Names.DirectSolver(api.Scope)) + ", ") + engine;
        string solveParameters = SolveParameters("options", "cancellationToken");
        yield return new Method(
            "Solve", _solution, solveParameters, "options, cancellationToken",
            $"new({build}.Solve({solvers}, options, cancellationToken))",
            $"Finds the selections with the {(api.Minimize ? "smallest" : "largest")} value, and proves it. "
            + "A time limit or a cancellation returns the best so far, with a bound.");
        yield return new Method(
            "SolveAsync", $"global::System.Threading.Tasks.Task<{_solution}>", solveParameters, "options, cancellationToken",
            $"{Names.Support}.ProblemBuilder.RunAsync(() => Solve(options, cancellationToken))",
            "Solves on another thread, which also reads the data. A cancellation completes the task with the best so far.");
        yield return new Method(
            "SolveTop", $"global::FbpoGen.Alternatives<{_solution}>",
            $"int count, global::System.Collections.Generic.IEnumerable<string>? distinctIn = null, {solveParameters}",
            "count, distinctIn, options, cancellationToken",
            $"{build}.SolveTop(static solved => new {_solution}(solved), {engine}, count, distinctIn, options, cancellationToken)",
            "Finds the <c>count</c> best solutions, the best first, and proves them. If <c>distinctIn</c> names some blocks, "
            + "no two solutions choose the same items in all of those.");
        yield return WhyNot();
        yield return Fixing(
            "Require", "Prepares a solve in which the given items, and any with the same key or else equal to them, must be chosen.");
        yield return Fixing(
            "Forbid",
            "Prepares a solve in which the given items, and any with the same key or else equal to them, must not be chosen.");
        yield return new Method(
            "StartFrom", _request, $"{_solution}? start", "start",
            With(
                api.Blocks.Where(SolutionEmitter.HasProperty)
                    .Select(block => $".StartFrom({block.Key()}, start?.{Names.Escape(block.Name)})")),
            "Prepares a solve that starts from an earlier solution, if there is one. The data may have changed since.");
        yield return new Method(
            "StartFromKeys", _request, "global::FbpoGen.SelectionKeys? keys", "keys", With([".StartFromKeys(keys)"]),
            "Prepares a solve that starts from stored keys, if there are any. Keys whose items are gone are passed over.");
        string blocks = string.Join(", ", api.Blocks.Select(block => $"{block.Items()} {block.Variable()}"));
        yield return new Method(
            "Assess", api.AssessmentType(), blocks, ItemArguments,
            $"this._problem.{api.TypeName(Names.Assess)}(this._conditions, {ItemArguments})",
            "What any choice of items is worth, term by term, and the limits and constraints that it breaks.");
        yield return new Method(
            "ToProblem", "global::FbpoGen.Modeling.Problem", "", "", $"{build}.Build()",
            "The same problem in the run-time API, with the data as it is now.");
    }

    private Method WhyNot()
    {
        (string solution, string options, string token) =
            (api.Local("solution"), api.Local("options"), api.Local("cancellationToken"));
        string terms = $"{_solution}.{Names.TermValues}", shares = api.Local("shares");
        return new Method(
            "WhyNot", $"global::FbpoGen.Counterfactual<{_solution}, {terms}>",
            Join($"{_solution} {solution}", ItemParameters, SolveParameters(options, token)),
            Join(solution, ItemArguments, options, token),
            $"{Names.Support}.ProblemBuilder.Compare({solution}, () => this.Require({ItemArguments}).StartFrom({solution})"
            + $".Solve({options}, {token}), static {shares} => new {terms}({shares}))",
            "Says why a solution lacks the given items: it finds the best solution with them, and the difference in each term.");
    }

    private Method Fixing(string name, string summary) => new(
        name, _request, ItemParameters, ItemArguments,
        With(api.Blocks.Select(block => $".{name}({block.Key()}, {block.Variable()})")), summary);

    private static string SolveParameters(string options, string token) =>
        $"global::FbpoGen.SolveOptions? {options} = null, global::System.Threading.CancellationToken {token} = default";

    // A broken problem may have no blocks.
    private static string Join(params string[] parts) => string.Join(", ", parts.Where(part => part.Length > 0));

    private static string With(IEnumerable<string> calls) => $"new(this._problem, this._conditions{string.Concat(calls)})";

    private sealed record Method(string Name, string Returns, string Parameters, string Arguments, string Body, string Summary)
    {
        public string Header => $"public {Returns} {Name}({Parameters}) =>";
    }
}
