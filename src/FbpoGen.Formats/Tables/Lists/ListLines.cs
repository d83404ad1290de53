using FbpoGen.Formats.Tables.Delimited;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>The lines of an edge list or of transactions, whose cells are names, so that values cannot show the separator.</summary>
internal sealed class ListLines
{
    private const int SampleRows = 2_000;

    private readonly InputFile _file;
    private readonly List<int> _leftOut;

    public ListLines(InputFile file, char? separator, Func<Grid, double> score)
    {
        (_file, Grid) = (file, Separators.Split(file, separator, score));

        // Comments with no space after their mark open some files. They are names if later lines begin that way too.
        int marked = Enumerable.Range(0, Grid.RowCount).TakeWhile(IsMarked).Count();
        bool areNames = marked == Grid.RowCount || Enumerable.Range(marked, Grid.RowCount - marked).Any(IsMarked);
        First = areNames ? 0 : marked;
        _leftOut = [.. Grid.Comments, .. Enumerable.Range(0, First).Select(Grid.OffsetOf)];
        file.NoteLines(
            Grid.Comments.Where(offset => offset > Grid.OffsetOf(First)),
            "This is left out as a comment. If it begins with a name, put that in quotes");
    }

    public Grid Grid { get; }

    /// <summary>The first row of data.</summary>
    public int First { get; private set; }

    public int Count => Grid.RowCount - First;

    public IEnumerable<int> Rows => Enumerable.Range(First, Count);

    /// <summary>The later rows of a sample, since the first ones may be headers.</summary>
    public static int[] LaterRows(Grid sample) => [.. Enumerable.Range(0, sample.RowCount).Skip(sample.RowCount / 2)];

    /// <summary>Leaves out the first row, and says what it was taken for.</summary>
    public string TakeFirst(string what)
    {
        if (Count == 1)
            throw _file.ErrorAt(Grid.OffsetOf(First), $"Nothing follows the {what}.", Remedy.Header("If this line is data", false));
        return $"{what} in line {_file.LineAt(Grid.OffsetOf(First++))}";
    }

    /// <summary>Leaves out the first rows for as long as they are titles, unless all are.</summary>
    public void SkipTitles(Func<int, bool> isTitle)
    {
        int[] titles = [.. Rows.TakeWhile(isTitle)];
        if (titles.Length == Count)
            return;
        _leftOut.AddRange(titles.Select(Grid.OffsetOf));
        _file.NoteLines(titles.Select(Grid.OffsetOf), "This line is left out as a title");
        First += titles.Length;
    }

    public string[] LeftOut() => _file.LeftOut(_leftOut);

    /// <summary>Notes a first row whose names never come again, though those of most other rows do.</summary>
    /// <param name="from">The first column of names.</param>
    /// <param name="most">The most names in a row.</param>
    public void NoteLikelyHeader(int from, int most)
    {
        string[] NamesIn(int row) => [.. Grid.FilledCells(row).Skip(from).Take(most).Select(Grid.TextOf)];
        string[][] rows = [.. Rows.Take(SampleRows).Select(NamesIn)];
        ILookup<string, string> uses = rows.SelectMany(names => names).ToLookup(name => name, StringComparer.Ordinal);
        bool IsLone(string[] names) => names.All(name => uses[name].Count() == 1);
        bool hasWords = rows[0].Any(name => name.Any(char.IsLetter));
        if (hasWords && IsLone(rows[0]) && 2 * rows.Count(IsLone) <= rows.Length)
        {
            Remedy remedy = Remedy.Header("If it is a header", true);
            _file.Note(Grid.OffsetOf(First), "The first line is read as data, but its names are unlike the rest.", remedy);
        }
    }

    private bool IsMarked(int row) => Grid.BytesOf(Grid[row, 0]) is [(byte)'#' or (byte)'%' or (byte)'@', ..];
}
