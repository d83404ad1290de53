using FbpoGen.Formats.Text;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Output;

/// <summary>The answer as one JSON object.</summary>
internal static class JsonAnswer
{
    public static void Write(Answer answer, TextWriter output)
    {
        output.Write($"{{ \"status\": \"{answer.Status}\"");
        if (answer.Reason is not null)
        {
            output.WriteLine($", \"reason\": {JsonText.String(answer.Reason)} }}");
            return;
        }

        output.Write($", \"value\": \"{Exact.Format(answer.Value)}\", \"bound\": \"{Exact.Format(answer.Bound)}\"");
        if (answer.Value != answer.Bound)
            output.Write($", \"gap\": {JsonText.Number(answer.Gap)}, \"stopReason\": \"{NameOf(answer.StopReason)}\"");
        output.Write(
            $", \"seconds\": {JsonText.Number(Math.Round(answer.Seconds, 6))}, \"method\": \"{MethodNames.Of(answer.Method)}\"");
        WriteChoices(output, "assignment", answer.Choices, choice => WriteValues(output, choice));
        if (answer.Choices.Where(choice => choice.Block.Labels is not null).ToList() is [_, ..] labelled)
            WriteChoices(
                output, "chosen", labelled, choice => output.Write(JsonText.List(choice.ChosenLabels().Select(JsonText.String))));
        foreach (Series series in answer.Series)
            output.Write($",\n  {JsonText.String(series.Name)}: {JsonText.List(series.Values.Select(JsonText.Number))}");
        if (answer.Cells is { } cells)
            WriteCells(output, cells);
        output.WriteLine(" }");
    }

    private static void WriteCells(TextWriter output, IReadOnlyList<string> cells)
    {
        output.Write(",\n  \"cells\": [");
        for (int c = 0; c < cells.Count; c++)
            output.Write($"{(c == 0 ? "" : ",")}\n    \"{cells[c]}\"");
        output.Write(']');
    }

    private static void WriteChoices(TextWriter output, string key, IReadOnlyList<Choice> choices, Action<Choice> write)
    {
        output.Write($",\n  \"{key}\": {{");
        for (int j = 0; j < choices.Count; j++)
        {
            output.Write($"{(j == 0 ? "" : ",")}\n    {JsonText.String(choices[j].Block.Name)}: ");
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
