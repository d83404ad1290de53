using FbpoGen.Formats;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Output;

/// <summary>Writes a plan, for <c>explain</c>.</summary>
internal static class PlanOutput
{
    public static void WriteJson(SolvePlan plan, IModel model, InputLog input, TextWriter output) => output.WriteLine(JsonText.Object(
        ("method", JsonText.String(MethodNames.Of(plan.Method))),
        ("estimatedSeconds", JsonText.Number(plan.EstimatedSeconds)),
        ("ratio", model is Problem { Denominator: not null } ? "true" : null),
        ("constraints", model.Constraints is [] ? null : JsonText.Number(model.Constraints.Count)),
        ("constraintsAfterPresolve", model.Constraints is [] ? null : JsonText.Number(plan.ConstraintCount)),
        ("warning", plan.Warning is null ? null : JsonText.String(plan.Warning)),
        ("read", JsonAnswer.Readings(input)),
        ("notes", JsonAnswer.Notes(input)),
        ("parts", JsonText.List(plan.Parts.Select(part => JsonText.List(part.Select(block => JsonText.Object(
            ("name", JsonText.String(block.Name)),
            ("size", JsonText.Number(block.Size)),
            ("rank", JsonText.Number(block.Rank)),
            ("method", JsonText.String(MethodOf(block)))))))))));

    public static void WriteText(SolvePlan plan, IModel model, InputLog input, TextWriter output)
    {
        TextAnswer.WriteFacts(output, [
            ("Method", MethodNames.Of(plan.Method)),
            ("Work", $"{Duration(plan.EstimatedSeconds)} on one core, as a rough estimate"),
            ("Ratio", model is Problem { Denominator: not null } ? "solved in a few steps, of which this is one" : null),
            ("Constraints",
                model.Constraints is [] ? null : $"{model.Constraints.Count:N0} ({plan.ConstraintCount:N0} after presolve)"),
            ("Warning", plan.Warning),
            .. TextAnswer.Readings(input)]);
        for (int p = 0; p < plan.Parts.Count; p++)
        {
            int width = plan.Parts[p].Select(block => block.Name.Length).Append("Block".Length).Max();
            output.WriteLine(
                plan.Parts.Count > 1 ? $"\nPart {p + 1}, outermost block first:" : "\nBlocks after presolve, outermost first:");
            output.WriteLine($"  {"Block".PadRight(width)}  {"Variables",11}  Rank  Method");
            foreach (PlannedBlock block in plan.Parts[p])
                output.WriteLine(
                    $"  {Excerpt.Printable(block.Name).PadRight(width)}  {block.Size,11:N0}  {block.Rank,4}  "
                    + $"{MethodOf(block)}");
        }
    }

    private static string MethodOf(PlannedBlock block) => block.Method is { } method ? MethodNames.Of(method) : "signs";

    private static string Duration(double seconds) => seconds switch
    {
        < 1 => "under a second",
        < 120 => $"{seconds:0} seconds",
        < 7200 => $"{seconds / 60:0} minutes",
        < 172_800 => $"{seconds / 3600:0} hours",
        < 3e7 => $"{seconds / 86_400:0} days",
        _ => "over a year",
    };
}
