using System.CommandLine;

using FbpoGen.Cli.Output;

namespace FbpoGen.Cli.Commands;

/// <summary>The options that every solving command takes.</summary>
internal sealed class SolveFlags(ToolCommand command)
{
    /// <summary>So many seconds, or more, stand for no limit.</summary>
    public const double Forever = 1e9;

    private readonly Option<string> _timeLimit =
        command.AddOption<string>(
            "--time-limit", "SECONDS", "Stop after this long, with the best answer so far and a proved bound.");

    private readonly Option<string> _gap =
        command.AddOption<string>("--gap", "SHARE", "Stop once the bound is within this share of the value, such as 0.01 or 1%.");

    private readonly Option<string> _threads = command.AddOption<string>(
        "--threads", "N", "The most threads to use. The default is one per core.");

    private readonly Option<string> _method =
        command.AddChoice("--method", MethodNames.Choices, "The method. All give the same optimum.");

    public SolveOptions Read(ParseResult arguments) => new()
    {
        TimeLimit = arguments.GetValue(_timeLimit) is { } seconds ? ReadTimeLimit(seconds) : null,
        RelativeGap = arguments.GetValue(_gap) is { } gap ? ReadGap(gap) : 0,
        Threads = arguments.Count(_threads),
        Method = MethodNames.Parse(arguments.Choice(_method) ?? "auto"),
    };

    private TimeSpan? ReadTimeLimit(string text)
    {
        double seconds = OptionValues.ToDouble(text);
        if (seconds >= Forever)
            return null;
        return seconds >= 0 ? TimeSpan.FromSeconds(seconds) : throw _timeLimit.Refusal("a number of seconds", text);
    }

    private double ReadGap(string text)
    {
        double gap = text.EndsWith('%') ? OptionValues.ToDouble(text[..^1]) / 100 : OptionValues.ToDouble(text);
        return gap is >= 0 and <= 1 ? gap : throw _gap.Refusal("a share from 0 to 1, or a percentage such as 5%", text);
    }
}
