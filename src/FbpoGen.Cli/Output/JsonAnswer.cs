using FbpoGen.Formats.Text;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Cli.Output;

/// <summary>The answer as one JSON object.</summary>
internal static class JsonAnswer
{
    public static void Write(Answer answer, TextWriter output)
    {
        WriteOutcome(answer, output);
        if (answer.Reason is not null)
        {
            WriteInput(answer.Input, output);
            output.WriteLine(" }");
            return;
        }

        if (answer.OriginalValue is { } original)
            output.Write($", \"originalValue\": {Exactly(original)}");
        output.Write(
            $", \"seconds\": {JsonText.Number(Math.Round(answer.Seconds, 6))}, \"method\": \"{MethodNames.Of(answer.Method)}\"");
        WriteInput(answer.Input, output);
        WriteSelection(answer, output, "\n  ");
        if (answer.Alternatives is { } ranking)
            WriteAlternatives(ranking, output);
        if (answer.WhyNot is { } contrast)
            WriteWhyNot(contrast, output);
        if (answer.Components is not [])
            WriteComponents(answer.Components, output);
        foreach (Series series in answer.Series)
            output.Write($",\n  {JsonText.String(series.Name)}: {JsonText.List(series.Values.Select(JsonText.Number))}");
        if (answer.Cells is { } cells)
            WriteCells(output, cells);
        output.WriteLine(" }");
    }

    public static string? Slacks(IReadOnlyList<ConstraintSlack> slacks) => slacks is []
        ? null
        : JsonText.List(
            slacks.Select(next => JsonText.Object(("name", JsonText.String(next.Name)), ("slack", Exactly(next.ExactSlack)))));

    public static string? Notes(InputLog input) => input.Notes is [] ? null : JsonText.List(input.Notes.Select(JsonText.String));

    public static string? Readings(InputLog input) => input.Readings is [] ? null : JsonText.List(input.Readings.Select(
        reading => JsonText.Object(
            ("file", JsonText.String(reading.FileName)),
            ("shape", JsonText.List(reading.Shape.Select(JsonText.Number))),
            ("summary", JsonText.String(reading.Summary)))));

    private static void WriteInput(InputLog input, TextWriter output)
    {
        if (Readings(input) is { } readings)
            output.Write($",\n  \"read\": {readings}");
        if (Notes(input) is { } notes)
            output.Write($",\n  \"notes\": {notes}");
    }

    private static string Exactly(Rational value) => $"\"{Exact.Format(value)}\"";

    // Opens an object.
    private static void WriteOutcome(Answer answer, TextWriter output)
    {
        output.Write($"{{ \"status\": \"{answer.Status}\"");
        if (answer.Reason is not null)
            output.Write($", \"reason\": {JsonText.String(answer.Reason)}");
        else
            output.Write($", \"value\": {Exactly(answer.Value)}, \"bound\": {Exactly(answer.Bound)}");
        if (answer.Value != answer.Bound)
            output.Write($", \"gap\": {JsonText.Number(answer.Gap)}");
        if (answer.Value != answer.Bound || answer.IsUnknown)
            output.Write($", \"stopReason\": \"{NameOf(answer.StopReason)}\"");
        if (answer.Conflict is not [])
            output.Write($", \"conflict\": {JsonText.List(answer.Conflict.Select(Describe))}");
    }

    private static string Describe(ConflictingRule rule) => JsonText.Object(
        ("kind", JsonText.String(rule.Kind.ToString().ToLowerInvariant())),
        ("block", rule.Block is null ? null : JsonText.String(rule.Block)),
        ("name", JsonText.String(rule.Name)));

    private static void WriteSelection(Answer answer, TextWriter output, string margin)
    {
        WriteChoices(output, margin, "assignment", answer.Choices, choice => WriteValues(output, choice));
        if (answer.Choices.Where(choice => choice.Block.Labels is not null).ToList() is [_, ..] labelled)
            WriteChoices(
                output, margin, "chosen", labelled,
                choice => output.Write(JsonText.List(choice.ChosenLabels().Select(JsonText.String))));
        if (Slacks(answer.Slacks) is { } slacks)
            output.Write($",{margin}\"slacks\": {slacks}");
    }

    private static void WriteAlternatives(Ranking ranking, TextWriter output)
    {
        output.Write($",\n  \"alternativesStatus\": \"{(ranking.IsProved ? "optimal" : "feasible")}\", \"alternatives\": [");
        foreach ((int place, Answer next) in ranking.Answers.Index())
        {
            output.Write(place == 0 ? "\n    " : ",\n    ");
            WriteOutcome(next, output);
            WriteSelection(next, output, "\n      ");
            output.Write(" }");
        }

        output.Write(']');
    }

    private static void WriteComponents(IReadOnlyList<Answer> components, TextWriter output)
    {
        output.Write(",\n  \"components\": [");
        foreach ((int place, Answer next) in components.Index())
        {
            output.Write(place == 0 ? "\n    " : ",\n    ");
            WriteOutcome(next, output);
            output.Write(" }");
        }

        output.Write(']');
    }

    private static void WriteWhyNot(Contrast contrast, TextWriter output)
    {
        output.Write(",\n  \"whyNot\": ");
        WriteOutcome(contrast.Answer, output);
        output.Write($", \"item\": {JsonText.String(contrast.Item)}");
        if (contrast.Answer.Reason is null)
        {
            output.Write(
                $", \"difference\": {Exactly(contrast.Difference)}, \"terms\": {JsonText.List(contrast.Terms.Select(Exactly))}");
            WriteSelection(contrast.Answer, output, "\n    ");
        }

        output.Write(" }");
    }

    private static void WriteCells(TextWriter output, IReadOnlyList<string> cells)
    {
        output.Write(",\n  \"cells\": [");
        for (int c = 0; c < cells.Count; c++)
            output.Write($"{(c == 0 ? "" : ",")}\n    \"{cells[c]}\"");
        output.Write(']');
    }

    private static void WriteChoices(TextWriter output, string margin, string key, IReadOnlyList<Choice> choices, Action<Choice> write)
    {
        output.Write($",{margin}\"{key}\": {{");
        for (int j = 0; j < choices.Count; j++)
        {
            output.Write($"{(j == 0 ? "" : ",")}{margin}  {JsonText.String(choices[j].Block.Name)}: ");
            write(choices[j]);
        }

        output.Write(" }");
    }

    private static void WriteValues(TextWriter output, Choice choice)
    {
        output.Write('[');
        for (int k = 0; k < choice.Block.Size; k++)
        {
            if (k > 0)
                output.Write(',');
            output.Write(choice.ValueOf(k));
        }

        output.Write(']');
    }

    private static string NameOf(StopReason reason) => reason switch
    {
        StopReason.TimeLimit => "timeLimit",
        StopReason.Cancelled => "cancelled",
        StopReason.GapReached => "gapReached",
        _ => "completed",
    };
}
