namespace FbpoGen.Formats;

/// <summary>A file cannot be read: it is absent, broken, over a limit, or open to two readings that an option must settle.</summary>
public sealed class ReadException : Exception
{
    internal ReadException(ReadNote cause, Exception? inner = null)
        : base(cause.ToString(), inner) => Cause = cause;

    /// <summary>The place, the reason and the remedies.</summary>
    public ReadNote Cause { get; }

    /// <summary>The same refusal, with some remedies before its own.</summary>
    internal ReadException With(params Remedy[] remedies) => With("", remedies);

    /// <summary>The same refusal, with one more sentence, and some remedies before its own.</summary>
    internal ReadException With(string sentence, params Remedy[] remedies)
    {
        string text = $"{Cause.Text} {sentence}".TrimEnd();
        return new ReadException(new ReadNote(Cause.FileName, Cause.Line, text, [.. remedies, .. Cause.Remedies]), InnerException);
    }
}
