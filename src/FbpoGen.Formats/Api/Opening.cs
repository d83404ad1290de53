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
            throw new ArgumentException(
                "The separator must be an ASCII character, and no quotation mark or line end.", nameof(options));
        if (options.DecimalMark is not (null or '.' or ','))
            throw new ArgumentException("The decimal mark must be a point or a comma.", nameof(options));
        CheckDefined(options.Format, options.Empty, options.Missing);
        return options;
    }

    public static ProblemOptions Checked(ProblemOptions options)
    {
        CheckDefined(options.Format, options.Sense, options.Domain);
        return options with { Table = Checked(options.Table ?? new TableOptions()) };
    }

    public static GraphOptions Checked(GraphOptions options)
    {
        CheckDefined(options.Format);
        return options with { Table = Checked(options.Table ?? new TableOptions()) };
    }

    private static void CheckDefined(params Enum?[] options)
    {
        if (Array.Find(options, value => value is not null && !Enum.IsDefined(value.GetType(), value)) is { } undefined)
            throw new ArgumentException($"{undefined} is not a {undefined.GetType().Name}.", nameof(options));
    }
}
