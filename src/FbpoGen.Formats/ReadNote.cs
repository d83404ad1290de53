namespace FbpoGen.Formats;

/// <summary>Something about a file that its user should know: a choice that was made in reading it, or why it was refused.</summary>
public sealed class ReadNote
{
    internal ReadNote(string fileName, int? line, string text, IReadOnlyList<Remedy> remedies) =>
        (FileName, Line, Text, Remedies) = (fileName, line, text, remedies);

    /// <summary>The file's path, or the name that was given with its stream.</summary>
    public string FileName { get; }

    /// <summary>The line, or a worksheet's row, counted from 1. Null when the note is about the whole file.</summary>
    public int? Line { get; }

    /// <summary>What was found, in whole sentences.</summary>
    public string Text { get; }

    /// <summary>The options that would read the file in another way.</summary>
    public IReadOnlyList<Remedy> Remedies { get; }

    /// <summary>The place, the text and the remedies.</summary>
    public override string ToString() => ToString(remedy => remedy.ToString());

    /// <param name="advise">Puts a remedy in words, or gives null to leave it out.</param>
    internal string ToString(Func<Remedy, string?> advise)
    {
        string place = Line is null ? FileName : $"{FileName}, line {Line}";
        return string.Join(' ', Remedies.Select(advise).OfType<string>().Prepend($"{place}: {Text}"));
    }
}
