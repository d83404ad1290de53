using FbpoGen.Formats.Polynomials;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Problems;

/// <summary>Writes the fbpo/1 problem file, with a line for each block and each factor.</summary>
internal static class ProblemWriter
{
    public static void Write(Problem problem, TextWriter output)
    {
        output.WriteLine("{");
        output.WriteLine($"  \"format\": \"{ProblemReader.Format}\",");
        output.WriteLine($"  \"sense\": \"{(problem.Sense == Sense.Maximize ? "maximize" : "minimize")}\",");
        output.Write("  \"blocks\": [");
        WriteLines(output, problem.Blocks, "    ", block => output.Write(Describe(block)));
        output.Write("\n  ],\n  \"terms\": [");
        WriteTerms(output, problem.Terms, "    ");
        if (problem.Denominator is { } denominator)
        {
            output.Write("\n  ],\n  \"denominator\": [");
            WriteTerms(output, denominator, "    ");
        }

        if (problem.Constraints.Count > 0)
        {
            output.Write("\n  ],\n  \"constraints\": [");
            WriteLines(output, problem.Constraints, "    ", constraint => Write(output, constraint));
        }

        output.WriteLine("\n  ]\n}");
    }

    private static void Write(TextWriter output, Constraint constraint)
    {
        output.Write($"{{ \"name\": {JsonText.String(constraint.Name)}");
        foreach ((string relation, Rational side) in Relations.Of(constraint))
            output.Write($", \"{relation switch { "=" => "exactly", ">=" => "atLeast", _ => "atMost" }}\": {JsonText.Exactly(side)}");
        output.Write(", \"terms\": [");
        WriteTerms(output, constraint.Terms, "      ");
        output.Write("] }");
    }

    private static void WriteTerms(TextWriter output, IReadOnlyList<Term> terms, string indent) =>
        WriteLines(output, terms, indent, term =>
    {
        output.Write($"{{ \"coefficient\": {JsonText.Exactly(term.Coefficient)}, \"factors\": [");
        WriteLines(output, term.Factors, indent + "  ", factor => output.Write(Describe(factor)));
        output.Write("] }");
    });

    private static void WriteLines<T>(TextWriter output, IReadOnlyList<T> items, string indent, Action<T> write)
    {
        for (int i = 0; i < items.Count; i++)
        {
            output.Write(i == 0 ? "\n" : ",\n");
            output.Write(indent);
            write(items[i]);
        }
    }

    private static string Describe(Block block) => JsonText.Object(
        ("name", JsonText.String(block.Name)),
        ("size", JsonText.Number(block.Size)),
        ("domain", block.Domain == Domain.Spin ? "\"spin\"" : null),
        ("labels", block.Labels is { } labels ? JsonText.List(labels.Select(JsonText.String)) : null),
        ("limits", block.Limits.Count > 0 ? JsonText.List(block.Limits.Select(Describe)) : null),
        ("required", block.Required.Count > 0 ? JsonText.List(block.Required.Select(JsonText.Number)) : null),
        ("forbidden", block.Forbidden.Count > 0 ? JsonText.List(block.Forbidden.Select(JsonText.Number)) : null));

    private static string Describe(CountLimit limit) => JsonText.Object(
        ("exactly", limit.AtLeast == limit.AtMost ? JsonText.Number(limit.AtLeast) : null),
        ("atLeast", limit.AtLeast == limit.AtMost ? null : JsonText.Number(limit.AtLeast)),
        ("atMost", limit.AtMost is { } most && most != limit.AtLeast ? JsonText.Number(most) : null),
        ("groups", limit.Groups is { } groups ? JsonText.List(groups.Select(group => DescribeGroup(limit.NameOf(group)))) : null));

    private static string DescribeGroup(string name) =>
        int.TryParse(name, out int number) && JsonText.Number(number) == name ? name : JsonText.String(name);

    private static string Describe(Factor factor) => JsonText.Object(
        ("block", JsonText.String(factor.Block.Name)),
        ("weights", JsonText.List(factor.Weights.Select(JsonText.Exactly))),
        ("constant", factor.Constant.IsZero ? null : JsonText.Exactly(factor.Constant)));
}
