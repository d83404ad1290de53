namespace FbpoGen.Formats.Tables.Delimited;

internal enum CellKind : byte
{
    Empty,
    Text,

    /// <summary>A ruled line, such as ---, or a Markdown fence.</summary>
    Rule,
    Missing,
    True,
    False,

    /// <summary>A number that is the same whichever the decimal mark.</summary>
    Number,

    /// <summary>A number only if the decimal mark is a point.</summary>
    PointNumber,

    /// <summary>A number only if the decimal mark is a comma.</summary>
    CommaNumber,

    /// <summary>Such as 1.234 or 1,234: a number with either mark, but not the same one.</summary>
    EitherNumber,
}

internal static class CellKinds
{
    public static bool IsNumber(this CellKind kind) => kind >= CellKind.Number;

    public static bool IsText(this CellKind kind) => kind is CellKind.Text or CellKind.Rule;

    public static bool IsFilled(this CellKind kind) => kind != CellKind.Empty;
}
