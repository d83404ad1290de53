using System.CommandLine;
using FbpoGen.Cli.Output;

namespace FbpoGen.Cli.Commands;

/// <summary>The options that give a solve a checkpoint or a cluster.</summary>
internal sealed class LongSolveFlags(ToolCommand command)
{
    private readonly Option<string> _checkpoint =
        command.AddOption<string>("--checkpoint", "FILE", "Save the solve's state to this file. The same command resumes from it.");

    private readonly Option<string> _interval =
        command.AddOption<string>("--checkpoint-interval", "SECONDS", "How often to save the checkpoint. The default is 10.");

    private readonly Option<bool> _cluster = command.AddSwitch("--cluster", "Solve on the workers that 'fbpo worker' has started.");
    private readonly ClusterFlags _clusterFlags = new(command);

    /// <summary>Checks all these options, and adds the checkpoint's.</summary>
    public SolveOptions AddTo(SolveOptions options, ParseResult arguments)
    {
        if (!arguments.GetValue(_cluster) && _clusterFlags.Given(arguments) is { } stray)
            throw new InputException($"{stray.Name} needs {_cluster.Name}.");
        if (arguments.GetValue(_checkpoint) is not { } path)
        {
            return arguments.GetValue(_interval) is null
                ? options
                : throw new InputException($"{_interval.Name} needs {_checkpoint.Name}.");
        }

        OutputFile.CheckPlace(path);
        return options with
        {
            CheckpointPath = path,
            CheckpointInterval = arguments.GetValue(_interval) is { } text ? ReadInterval(text) : options.CheckpointInterval,
        };
    }

    /// <summary>Null when no cluster is asked for. The caller disposes of it.</summary>
    public SolveCluster? Connect(ParseResult arguments, Terminal terminal) =>
        arguments.GetValue(_cluster) ? _clusterFlags.Connect(arguments, terminal) : null;

    private TimeSpan ReadInterval(string text) => OptionValues.ToDouble(text) is > 0 and double seconds
        ? TimeSpan.FromSeconds(Math.Clamp(seconds, 0.001, SolveFlags.Forever))
        : throw _interval.Refusal("a number of seconds above 0", text);
}
