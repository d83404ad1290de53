using FbpoGen.Formats;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Cli.Output;

/// <summary>The answer for a person to read.</summary>
internal static class TextAnswer
{
    private const int MostItems = 100;
    private const int LongestNumber = 40;

    /// <summary>Cuts long lists short, and rounds long numbers.</summary>
    public static void Write(Answer answer, TextWriter output) => Write(answer, output, isWhole: false);

    /// <summary>Leaves out nothing that a file would hold.</summary>
    public static void WriteWhole(Answer answer, TextWriter output) => Write(answer, output, isWhole: true);

    /// <summary>Writes names and values in two columns, leaving out the values that are null.</summary>
    public static void WriteFacts(TextWriter output, (string Name, string? Value)[] facts)
    {
        int width = 0;
        foreach ((string name, _) in facts)
            width = Math.Max(width, name.Length + 2);
        foreach ((string name, string? value) in facts)
        {
            if (value is not null)
                output.WriteLine(name.PadRight(width) + Excerpt.Printable(value));
        }
    }

    /// <summary>The exact number when it is short enough to read, and otherwise a rounded one that says so.</summary>
    public static string Describe(Rational value, int longest = LongestNumber)
    {
        if (NumberText.ExactDecimal(value) is { } text && text.Length <= longest)
            return text;
        string fraction = Exact.Format(value), rounded = NumberText.Rounded(value);
        return fraction.Length <= longest ? $"{fraction} (about {rounded})" : $"about {rounded} (--json gives it exactly)";
    }

    public static void WriteSlacks(
        TextWriter output, IReadOnlyList<ConstraintSlack> slacks, int mostItems = MostItems, int longestNumber = LongestNumber)
    {
        IEnumerable<string> entries = slacks.Select(next => $"{next.Label} = {Describe(next.ExactSlack, longestNumber)}");
        if (slacks is not [])
            WriteList(output, "Slack", entries, slacks.Count, mostItems);
    }

    public static IEnumerable<(string Name, string? Value)> Readings(InputLog input) =>
        input.Summaries.Select(summary => ("Read", (string?)summary));

    public static string Percent(double share)
    {
        if (!double.IsFinite(share))
            return "unbounded";
        return share >= 1 ? $"{100 * share:0}%" : $"{100 * share:g3}%";
    }

    private static void Write(Answer answer, TextWriter output, bool isWhole)
    {
        if (answer.Reason is not null)
        {
            WriteFacts(output, [("Status", answer.Status), ("Reason", answer.Reason), .. Readings(answer.Input)]);
            return;
        }

        (int mostItems, int longestNumber) = isWhole ? (int.MaxValue, int.MaxValue) : (MostItems, LongestNumber);
        bool proved = answer.Value == answer.Bound;
        WriteFacts(output, [
            ("Status", proved ? answer.Status : $"{answer.Status} ({Describe(answer.StopReason)})"),
            (answer.ValueName, Describe(answer.Value, longestNumber)),
            ("Bound", proved ? null : Describe(answer.Bound, longestNumber)),
            ("Gap", proved ? null : Percent(answer.Gap)),
            ("Time", $"{answer.Seconds:0.000} s, by {MethodNames.Of(answer.Method)}"),
            .. Readings(answer.Input)]);
        if (answer.Choices.Count > 0 || answer.Cells is not null)
            output.WriteLine();
        foreach (string cell in answer.Cells ?? [])
            output.WriteLine(cell);
        foreach ((int place, Answer component) in answer.Components.Index())
            output.WriteLine($"component{place + 1}: {ValueOf(component, isWhole)}");
        foreach (Choice choice in answer.Choices)
        {
            int count = Bits.Count(choice.Chosen);
            string heading =
                $"{choice.Block.Name} ({count:N0} of {choice.Block.Size:N0}{(choice.Block.Domain == Domain.Spin ? " at +1" : "")})";
            WriteList(output, heading, choice.ChosenLabels(), count, mostItems);
        }

        WriteSlacks(output, answer.Slacks, mostItems, longestNumber);
        if (answer.Alternatives is { } ranking)
            WriteAlternatives(ranking, output, isWhole);
        if (answer.WhyNot is { } contrast)
            WriteWhyNot(contrast, answer, output, isWhole);

        string Entry(string label, double value) => isWhole ? $"{label} = {value:r}" : $"{label} = {value:g6}";
        foreach (Series series in answer.Series)
            WriteList(output, series.Name, series.Labels.Zip(series.Values, Entry), series.Values.Count, mostItems);
    }

    private static void WriteAlternatives(Ranking ranking, TextWriter output, bool isWhole)
    {
        output.WriteLine($"\nThe best {ranking.Answers.Count:N0}, {(ranking.IsProved ? "proved" : Describe(ranking.StopReason))}:");
        foreach ((int place, Answer next) in ranking.Answers.Index())
        {
            output.WriteLine($"{place + 1}. {ValueOf(next, isWhole)}{(place == 0 ? ", as above" : "")}");
            WriteChanges(ranking.Answers[0], next, output, isWhole);
        }
    }

    private static void WriteWhyNot(Contrast contrast, Answer best, TextWriter output, bool isWhole)
    {
        int longest = isWhole ? int.MaxValue : LongestNumber;
        string outcome =
            contrast.Answer.Reason ?? $"{ValueOf(contrast.Answer, isWhole)}, a difference of {Describe(contrast.Difference, longest)}";
        output.WriteLine('\n' + Excerpt.Printable($"With {contrast.Item}: {outcome}"));
        WriteChanges(best, contrast.Answer, output, isWhole);
        string[] terms =
        [
            .. from term in contrast.Terms.Index()
               where !term.Item.IsZero
               select $"{term.Index + 1} by {Describe(term.Item, longest)}",
        ];
        if (terms is not [])
            WriteList(output, "   terms that differ", terms, terms.Length, isWhole ? int.MaxValue : MostItems);
    }

    private static string ValueOf(Answer answer, bool isWhole)
    {
        int longest = isWhole ? int.MaxValue : LongestNumber;
        return Describe(answer.Value, longest) + (answer.Value == answer.Bound ? "" : $" (bound {Describe(answer.Bound, longest)})");
    }

    // Another answer is easiest to read as what it adds to the best one, and what it drops.
    private static void WriteChanges(Answer best, Answer other, TextWriter output, bool isWhole)
    {
        foreach ((Choice before, Choice after) in best.Choices.Zip(other.Choices))
        {
            foreach ((string verb, Choice has, Choice lacks) in new[] { ("adds", after, before), ("drops", before, after) })
            {
                string[] items = [.. Bits.ToIndices(has.Chosen).Where(item => !Bits.Get(lacks.Chosen, item)).Select(has.LabelOf)];
                if (items is not [])
                    WriteList(output, $"   {has.Block.Name} {verb}", items, items.Length, isWhole ? int.MaxValue : MostItems);
            }
        }
    }

    private static void WriteList(TextWriter output, string heading, IEnumerable<string> items, int count, int most)
    {
        string rest = count > most ? $", and {count - most:N0} more (--output saves them all)" : "";
        output.WriteLine(
            Excerpt.Printable(count == 0 ? heading : $"{heading}: {string.Join(", ", items.Take(most))}{rest}"));
    }

    private static string Describe(StopReason reason) => reason switch
    {
        StopReason.TimeLimit => "stopped at the time limit",
        StopReason.Cancelled => "interrupted",
        StopReason.GapReached => "within the gap asked for",
        _ => "not proved optimal",
    };
}
