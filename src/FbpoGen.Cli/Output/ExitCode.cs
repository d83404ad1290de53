namespace FbpoGen.Cli.Output;

/// <summary>How a run ended. The codes from 4 up add together, and say which destinations a solve's results did not reach.</summary>
[Flags]
internal enum ExitCode
{
    Answered = 0,
    Failed = 1,
    BadInput = 2,
    StandardOutputFailed = 4,
    OutputFileFailed = 8,
    CheckpointFailed = 16,
    PlotFailed = 32,
}
