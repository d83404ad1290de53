using System.CommandLine;
using System.Globalization;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Commands;

/// <summary>The options that every solving command takes.</summary>
internal sealed class SolveFlags(ToolCommand command)
{
    private const double Forever = 1e9;

    private readonly Option<string> _timeLimit =
        command.AddOption<string>(
            "--time-limit", "SECONDS", "Stop after this long, with the best answer so far and a proved bound.");

    private readonly Option<string> _gap =
        command.AddOption<string>("--gap", "SHARE", "Stop once the bound is within this share of the value, such as 0.01 or 1%.");

    private readonly Option<string> _threads = command.AddOption<string>(
        "--threads", "N", "The most threads to use. The default is one per core.");

    private readonly Option<string> _method =
        command.AddChoice("--method", "auto|search|enumerate|branch|exhaustive", "The method. All give the same optimum.");

    private readonly Option<string> _checkpoint =
        command.AddOption<string>("--checkpoint", "FILE", "Save the solve's state to this file. The same command resumes from it.");

    private readonly Option<string> _checkpointEvery =
        command.AddOption<string>("--checkpoint-every", "SECONDS", "How often to save the checkpoint. The default is 10.");

    public static string NameOf(SolveMethod method) => method switch
    {
        SolveMethod.Search => "search",
        SolveMethod.Enumerate => "enumerate",
        SolveMethod.Branch => "branch",
        SolveMethod.Exhaustive => "exhaustive",
        _ => "auto",
    };

    public SolveOptions Read(ParseResult arguments) => new()
    {
        TimeLimit = arguments.GetValue(_timeLimit) is { } seconds ? ReadTimeLimit(seconds) : null,
        RelativeGap = arguments.GetValue(_gap) is { } gap ? ReadGap(gap) : 0,
        Threads = arguments.Count(_threads),
        CheckpointPath = arguments.GetValue(_checkpoint) is { } path ? ReadCheckpointPath(path) : null,
        CheckpointInterval = ReadCheckpointInterval(arguments),
        Method = arguments.Choice(_method) switch
        {
            "search" => SolveMethod.Search,
            "enumerate" => SolveMethod.Enumerate,
            "branch" => SolveMethod.Branch,
            "exhaustive" => SolveMethod.Exhaustive,
            _ => SolveMethod.Auto,
        },
    };

    private static string ReadCheckpointPath(string path)
    {
        OutputFile.CheckPlace(path);
        return path;
    }

    private TimeSpan ReadCheckpointInterval(ParseResult arguments) =>
        arguments.GetValue(_checkpointEvery) is not { } text ? new SolveOptions().CheckpointInterval
        : arguments.GetValue(_checkpoint) is null ? throw new InputException($"{_checkpointEvery.Name} needs {_checkpoint.Name}.")
        : ReadDouble(text) is > 0 and double seconds ? TimeSpan.FromSeconds(Math.Clamp(seconds, 0.001, Forever))
        : throw _checkpointEvery.Refusal("a number of seconds above 0", text);

    private TimeSpan? ReadTimeLimit(string text)
    {
        double seconds = ReadDouble(text);
        return seconds >= Forever
            ? null
            : seconds >= 0 ? TimeSpan.FromSeconds(seconds) : throw _timeLimit.Refusal("a number of seconds", text);
    }

    private double ReadGap(string text)
    {
        double gap = text.EndsWith('%') ? ReadDouble(text[..^1]) / 100 : ReadDouble(text);
        return gap is >= 0 and <= 1 ? gap : throw _gap.Refusal("a share from 0 to 1, or a percentage such as 5%", text);
    }

    private static double ReadDouble(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
