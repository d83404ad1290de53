using System.Buffers;
using FbpoGen.Formats.Text;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Output;

/// <summary>The answer as a table: the status, value and bound, and then one row per item.</summary>
internal static class CsvAnswer
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    public static void Write(Answer answer, TextWriter output)
    {
        // Without the byte-order mark, Excel does not read the labels as UTF-8.
        output.WriteLine("\uFEFFblock,index,label,value");
        output.WriteLine($",,status,{answer.Status}");
        if (answer.Reason is not null)
        {
            output.WriteLine($",,reason,{Cell(answer.Reason)}");
            return;
        }

        output.WriteLine($",,value,{NumberText.ExactDecimal(answer.Value) ?? Cell(Exact.Format(answer.Value), asText: true)}");
        output.WriteLine($",,bound,{NumberText.ExactDecimal(answer.Bound) ?? Cell(Exact.Format(answer.Bound), asText: true)}");
        foreach (Choice choice in answer.Choices)
        {
            string block = Cell(choice.Block.Name);
            for (int k = 0; k < choice.Block.Size; k++)
                output.WriteLine($"{block},{k},{Cell(choice.LabelOf(k))},{choice.ValueOf(k)}");
        }

        foreach ((int index, string signs) in (answer.Cells ?? []).Index())
            output.WriteLine($"cells,{index},,{Cell(signs, asText: true)}");
        foreach (Series series in answer.Series)
        {
            for (int k = 0; k < series.Values.Count; k++)
                output.WriteLine($"{series.Name},{k},{Cell(series.Labels[k])},{JsonText.Number(series.Values[k])}");
        }
    }

    // A spreadsheet runs a cell that starts like a formula, quoted or not, and takes 7/2 for a date. An apostrophe keeps it text.
    private static string Cell(string text, bool asText = false)
    {
        if (asText || text is ['\t' or '\r' or '\n', ..]
            || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
