using System.CommandLine;
using System.Globalization;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Commands;

/// <summary>Reads options' values, with refusals that say what the option takes.</summary>
internal static class OptionValues
{
    public static string? Choice(this ParseResult arguments, Option<string> option)
    {
        if (arguments.GetValue(option) is not { } word)
            return null;

        // The help lists the choices, so they are written only there.
        string[] choices = option.HelpName!.Split('|');
        return choices.Contains(word) ? word : throw option.Refusal(string.Join(" or ", choices), word);
    }

    /// <summary>The member of an enum whose name is the chosen word.</summary>
    public static T? Choice<T>(this ParseResult arguments, Option<string> option)
        where T : struct, Enum => arguments.Choice(option) is { } word ? Enum.Parse<T>(word, ignoreCase: true) : null;

    public static int? Count(this ParseResult arguments, Option<string> option)
    {
        if (arguments.GetValue(option) is not { } text)
            return null;
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int count) || count <= 0)
            throw option.Refusal("a whole number above 0", text);
        return count;
    }

    /// <summary>True for the first switch, false for the second, and null for neither.</summary>
    public static bool? Either(this ParseResult arguments, Option<bool> first, Option<bool> second) =>
        (arguments.GetValue(first), arguments.GetValue(second)) switch
        {
            (true, true) => throw new InputException($"Give {first.Name} or {second.Name}, not both."),
            (false, false) => null,
            (bool isFirst, _) => isFirst,
        };

    /// <summary>NaN when the text is not a number.</summary>
    public static double ToDouble(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    public static InputException Refusal(this Option option, string expected, string given) =>
        new($"{option.Name} takes {expected}, not {Excerpt.Quote(given)}.");
}
