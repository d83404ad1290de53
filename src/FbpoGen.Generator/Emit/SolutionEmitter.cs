using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Emit;

/// <summary>Writes the nested Solution type.</summary>
internal sealed class SolutionEmitter(SourceWriter writer, ProblemApi api)
{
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
            WriteFactories(name, blocks);
            WriteTermValues();
        }
    }

    // Each gives way to a block of its name.
    private void WriteFactories(string name, BlockModel[] blocks)
    {
        string OrThrow(string body) => (api.Failure is null ? body : api.Throw()) + ";";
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

    private void WriteNumber(string summary, NumberType type, string property, string modifier = "")
    {
        writer.Line();
        writer.Summary(summary);
        if (type is NumberType.Rational or NumberType.BigInteger)
        {
            string converter = type == NumberType.Rational
                ? "global::FbpoGen.RationalJsonConverter"
                : $"{Names.Support}.BigIntegerJsonConverter";
            writer.Line($"[global::System.Text.Json.Serialization.JsonConverter(typeof({converter}))]");
        }

        writer.Line($"public {modifier}{type.Code()} {property}");
    }
}
