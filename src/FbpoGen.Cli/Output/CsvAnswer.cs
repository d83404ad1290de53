using System.Buffers;
using FbpoGen.Formats;
using FbpoGen.Formats.Text;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Cli.Output;

/// <summary>
/// The answer as a table: the status, value and bound, and then one row per item and constraint. Each other answer that
/// was asked for adds a column.
/// </summary>
internal static class CsvAnswer
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;");

    public static void Write(Answer answer, TextWriter output)
    {
        List<(string Heading, Answer Answer)> columns = [("value", answer)];
        columns.AddRange(
            (answer.Alternatives?.Answers ?? []).Index().Skip(1).Select(next => ($"alternative {next.Index + 1}", next.Item)));
        if (answer.WhyNot is { } contrast)
            columns.Add((Cell($"with {contrast.Item}"), contrast.Answer));
        void WriteRow(string start, Func<Answer, string> cell) =>
            output.WriteLine(
                $"{start},{string.Join(',', columns.Select(next => next.Answer.Reason is null ? cell(next.Answer) : ""))}");

        // Without the byte-order mark, Excel does not read the labels as UTF-8.
        output.WriteLine($"\uFEFFblock,index,label,{string.Join(',', columns.Select(next => next.Heading))}");
        output.WriteLine($",,status,{string.Join(',', columns.Select(next => next.Answer.Status))}");
        if (columns.Exists(next => next.Answer.Reason is not null))
            output.WriteLine($",,reason,{string.Join(',', columns.Select(next => Cell(next.Answer.Reason ?? "")))}");
        if (answer.Reason is not null)
            return;

        WriteRow(",,value", next => Cell(next.Value));
        WriteRow(",,bound", next => Cell(next.Bound));
        foreach ((int place, Answer component) in answer.Components.Index())
        {
            output.WriteLine($"component{place + 1},,value,{Cell(component.Value)}");
            output.WriteLine($"component{place + 1},,bound,{Cell(component.Bound)}");
        }

        foreach ((int j, Choice choice) in answer.Choices.Index())
        {
            string block = Cell(choice.Block.Name);
            for (int k = 0; k < choice.Block.Size; k++)
                WriteRow($"{block},{k},{Cell(choice.LabelOf(k))}", next => next.Choices[j].ValueOf(k));
        }

        foreach ((int c, ConstraintSlack slack) in answer.Slacks.Index())
            WriteRow($",{c},{Cell($"slack of {slack.Label}")}", next => Cell(next.Slacks[c].ExactSlack));

        foreach ((int index, string signs) in (answer.Cells ?? []).Index())
            output.WriteLine($"cells,{index},,{Cell(signs, asText: true)}");
        foreach (Series series in answer.Series)
        {
            for (int k = 0; k < series.Values.Count; k++)
                output.WriteLine($"{series.Name},{k},{Cell(series.Labels[k])},{JsonText.Number(series.Values[k])}");
        }
    }

    private static string Cell(Rational value) => NumberText.ExactDecimal(value) ?? Cell(Exact.Format(value), asText: true);

    // A spreadsheet runs a cell that starts like a formula, quoted or not, and takes 7/2 for a date. An apostrophe keeps it text.
    private static string Cell(string text, bool asText = false)
    {
        text = Excerpt.Printable(text);
        if (asText || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
