using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Emit;

/// <summary>Writes the nested Solution type.</summary>
internal sealed class SolutionEmitter(SourceWriter writer, ProblemApi api)
{
    private const string Json = "global::System.Text.Json.Serialization";

    // They give way to a block of their name.
    private bool HasSlacks => api.Constraints.Count > 0 && !api.Blocks.Any(block => block.Name is Names.Slacks or Names.SlackValues);

    /// <summary>False only in a broken problem, for a block whose name clashes.</summary>
    public static bool HasProperty(BlockModel block) => !Names.OnSolution.Contains(block.Name);

    public void Write()
    {
        string name = api.TypeName(Names.Solution), type = api.ValueType.Code();
        BlockModel[] blocks = [.. api.Blocks.Where(HasProperty)];
        writer.Line();
        writer.Summary("The chosen items of each block, their value, and what is proved about it.");
        writer.Line(Files.GeneratedCode);
        using (writer.Block($"public sealed class {name} : {Names.Support}.GeneratedSolution"))
        {
            using (writer.Block($"internal {name}({Names.Support}.FinishedSolve result) : base(result)"))
            {
                writer.Lines(
                    blocks.Select(block => $"this.{Names.Escape(block.Name)} = result.Selection<{block.Item()}>({block.Key()});"));
                writer.Line($"this.Terms = new {Names.TermValues}(result.Shares());");
                if (HasSlacks)
                    writer.Line($"this.{Names.Slacks} = new {Names.SlackValues}(result.Slacks);");
            }

            foreach (BlockModel block in blocks)
            {
                writer.Member(
                    $"The chosen items of <c>{block.Name}</c>.",
                    $"public global::FbpoGen.Selection<{block.Item()}> {Names.Escape(block.Name)} {{ get; }}");
            }

            WriteNumber(
                "The objective at the chosen items, rounded from <c>ExactValue</c>.", api.ValueType,
                $"Value => RoundValue<{type}>();", "new ");
            WriteNumber(
                "No selection is better than this. It is rounded outward from <c>ExactBound</c>.", api.ValueType,
                $"Bound => RoundBound<{type}>();", "new ");
            writer.Member("Each term's share of the value.", $"public {Names.TermValues} Terms {{ get; }}");
            if (HasSlacks)
                writer.Member("The room that is left in each constraint.", $"public {Names.SlackValues} {Names.Slacks} {{ get; }}");
            WriteFactories(name, blocks);
            WriteTermValues();
            if (HasSlacks)
                WriteSlackValues();
        }
    }

    // Each gives way to a block of its name.
    private void WriteFactories(string name, BlockModel[] blocks)
    {
        string OrThrow(string body) => api.OrThrow(body) + ";";
        if (blocks.All(block => block.Name != "BestSoFar"))
        {
            writer.Member(
                "The best solution that a solve of this problem had at a progress report, with the bound of that moment.",
                $"public static {name} BestSoFar(global::FbpoGen.SolveProgress report) =>",
                OrThrow($"new({Names.Support}.FinishedSolve.At(report, typeof({api.Scope.FullName})))"));
        }

        if (blocks.Any(block => block.Name == "Fake"))
            return;
        (string value, string bound, string problem, string type) =
            (api.Local("value"), api.Local("bound"), api.Local("problem"), api.ValueType.Code());
        string parameters = string.Concat(api.Blocks.Select(block => $", {block.Items()}? {block.Variable()} = null"));
        writer.Line();
        writer.Summary(
            "A made-up solution for a test to return, with nothing solved or proved. It is Optimal unless a bound differs.");
        using (writer.Block($"public static {name} Fake({type} {value}{parameters}, {type}? {bound} = null)"))
        {
            if (api.Failure is null)
            {
                writer.Line($"var {problem} = new {Names.Support}.ProblemBuilder({api.Sense()}, {Names.Support}.Conditions.None);");
                writer.Lines(api.Blocks.Select(block => $"{problem}.{block.Declaration($"{block.Variable()} ?? []")});"));
            }

            writer.Line(api.Failure is null ? $"return new({problem}.Fake({value}, {bound}));" : OrThrow(""));
        }
    }

    private void WriteTermValues()
    {
        writer.Line();
        writer.Summary("The value of each term at a solution, computed exactly and then rounded.");
        using (writer.Block($"public sealed class {Names.TermValues}"))
        {
            writer.Line($"private readonly {Names.Support}.TermShares __shares;");
            writer.Line();
            writer.Line($"internal {Names.TermValues}({Names.Support}.TermShares shares) => __shares = shares;");
            foreach (TermModel term in api.Terms.Where(term => SyntaxFacts.IsValidIdentifier(term.Name)))
            {
                WriteNumber(
                    $"The share of <c>{term.Name}</c>{(term.Repeat is null ? "" : ", over all its repetitions")}.",
                    term.Type,
                    $"{Names.Escape(term.Name)} => __shares.Round<{term.Type.Code()}>({Names.Literal(term.Name)});");
            }

            writer.Member("Each term's name and share.", "public override string ToString() => __shares.ToString();");
        }
    }

    private void WriteSlackValues()
    {
        writer.Line();
        writer.Summary(
            "How far each constraint is from being broken, computed exactly and then rounded. Zero means that it is tight.");
        writer.Line($"[{Json}.JsonNumberHandling({Json}.JsonNumberHandling.AllowNamedFloatingPointLiterals)]");
        using (writer.Block($"public sealed class {Names.SlackValues}"))
        {
            writer.Line($"private readonly {Names.Support}.ConstraintSlacks __slacks;");
            writer.Line();
            writer.Line($"internal {Names.SlackValues}({Names.Support}.ConstraintSlacks slacks) => __slacks = slacks;");
            foreach (TermModel constraint in api.Constraints.Where(constraint => SyntaxFacts.IsValidIdentifier(constraint.Name)))
                WriteSlack(constraint);
            writer.Member("Each constraint's name and slack.", "public override string ToString() => __slacks.ToString();");
        }
    }

    private void WriteSlack(TermModel constraint)
    {
        (bool isRepeated, string number) = (constraint.Repeat is not null, constraint.Type.Code());
        string one = constraint.MayBeIdle ? number + "?" : number;
        string type = isRepeated ? $"global::System.Collections.Generic.IReadOnlyList<{one}>" : one;
        string read = $"Round{(isRepeated ? "Each" : "")}{(constraint.MayBeIdle ? "OrNull" : "")}";
        writer.Line();
        writer.Summary(
            $"The least slack among the comparisons of <c>{constraint.Name}</c>{(isRepeated ? ", for each repetition" : "")}."
            + (constraint.MayBeIdle ? " Null if it made none." : ""));
        WriteConverter(constraint.Type, isRepeated);
        writer.Line($"public {type} {Names.Escape(constraint.Name)} => __slacks.{read}<{number}>({Names.Literal(constraint.Name)});");
    }

    private void WriteNumber(string summary, NumberType type, string property, string modifier = "")
    {
        writer.Line();
        writer.Summary(summary);
        WriteConverter(type, isList: false);
        writer.Line($"public {modifier}{type.Code()} {property}");
    }

    private void WriteConverter(NumberType type, bool isList)
    {
        if (type is not (NumberType.Rational or NumberType.BigInteger))
            return;
        string converter = type switch
        {
            _ when isList => $"{Names.Support}.ExactListJsonConverter",
            NumberType.Rational => "global::FbpoGen.RationalJsonConverter",
            _ => $"{Names.Support}.BigIntegerJsonConverter",
        };
        writer.Line($"[{Json}.JsonConverter(typeof({converter}))]");
    }
}
