namespace FbpoGen.Formats.Tables.Literals;

/// <summary>
/// Finds the sizes of nested lists as their ends come, and sees that they are not ragged. Level 0 holds the entries.
/// </summary>
internal sealed class Box(InputFile file)
{
    private readonly int[] _sizes = new int[InputLimits.Modes];
    private readonly int[] _counts = new int[InputLimits.Modes + 1];

    /// <summary>The sizes of the levels that have been ended, the outermost first.</summary>
    public int[] Shape => [.. _sizes.TakeWhile(size => size > 0).Reverse()];

    public void AddEntry() => _counts[0]++;

    /// <summary>Whether anything has come since a level last ended.</summary>
    public bool IsBegun(int level) => _counts[level] > 0;

    /// <summary>Ends a list, which is then one item of the level above.</summary>
    public void End(int level, int offset)
    {
        if (level >= InputLimits.Modes)
            throw TooDeep(offset);
        int count = _counts[level], expected = _sizes[level];
        if (count == 0)
            throw file.ErrorAt(offset, "The array has an empty list.");
        if (expected != 0 && count != expected)
        {
            string what =
                level == 0 ? $"row has {Excerpt.Count(count, "entry", "entries")}" : $"list has {Excerpt.Count(count, "part")}";
            throw file.ErrorAt(offset, $"The array is ragged: this {what}, but the first has {expected:N0}.");
        }

        (_sizes[level], _counts[level]) = (count, 0);
        _counts[level + 1]++;
    }

    public ReadException TooDeep(int offset) => file.ErrorAt(offset, $"The array is over the limit of {InputLimits.Modes} modes.");
}
