namespace FbpoGen.Cli.Output;

/// <summary>The command line or its input is at fault. The message is complete, and is shown to the user as it is.</summary>
internal sealed class InputException(string message) : Exception(message);
