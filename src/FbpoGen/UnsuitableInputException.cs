namespace FbpoGen;

/// <summary>The caller's data does not suit the function, or is over a limit. The tool shows the message as bad input.</summary>
internal sealed class UnsuitableInputException(string message) : ArgumentException(message);
