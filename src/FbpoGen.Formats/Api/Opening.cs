namespace FbpoGen.Formats;

/// <summary>Checks a caller's arguments, whose faults are not the file's.</summary>
internal static class Opening
{
    public static InputFile Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return InputFile.Open(path);
    }

    public static InputFile Open(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return InputFile.Read(stream, name);
    }

    public static TableOptions Checked(TableOptions options)
    {
        if (options.Separator is { } separator && !TableOptions.CanSeparate(separator))
            throw new ArgumentException("The separator must be an ASCII character, and no quotation mark or line end.", nameof(options));
        if (options.DecimalMark is not (null or '.' or ','))
            throw new ArgumentException("The decimal mark must be a point or a comma.", nameof(options));
        return IsDefined(options.Format) && IsDefined(options.Empty) && Enum.IsDefined(options.Missing) ? options : throw Undefined(nameof(options));
    }

    public static ProblemOptions Checked(ProblemOptions options) => IsDefined(options.Format) && IsDefined(options.Sense) && IsDefined(options.Domain)
        ? options with { Table = Checked(options.Table ?? new TableOptions()) }
        : throw Undefined(nameof(options));

    public static GraphOptions Checked(GraphOptions options) =>
        IsDefined(options.Format) ? options with { Table = Checked(options.Table ?? new TableOptions()) } : throw Undefined(nameof(options));

    private static bool IsDefined<T>(T? value)
        where T : struct, Enum => value is null || Enum.IsDefined(value.Value);

    private static ArgumentException Undefined(string parameter) => new("An option has a value that its enum does not define.", parameter);
}
