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
            WriteTermValues();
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
