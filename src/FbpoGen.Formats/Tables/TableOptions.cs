namespace FbpoGen.Formats.Tables;

/// <summary>What the user has said about a table. What is null is detected.</summary>
internal sealed record TableOptions
{
    /// <summary>csv, mtx, tns or npy.</summary>
    public string? Format { get; init; }

    public bool? HasHeader { get; init; }

    public bool? HasRowLabels { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public string? Rows { get; init; }

    public string? Columns { get; init; }

    public bool Transpose { get; init; }
}
