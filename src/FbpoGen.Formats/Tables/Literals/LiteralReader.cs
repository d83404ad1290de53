using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables.Literals;

/// <summary>Reads an array in brackets: nested lists, or the rows of MATLAB and Julia inside one pair.</summary>
internal sealed class LiteralReader
{
    private readonly InputFile _file;
    private readonly LiteralScanner _tokens;
    private readonly DenseEntries _entries;
    private readonly Box _box;

    // Whether the entries of a row have commas between them, once a row has had two.
    private bool? _usesCommas;

    private LiteralReader(InputFile file, int start) =>
        (_file, _tokens, _entries, _box) = (file, new LiteralScanner(file, start), new DenseEntries(file), new Box(file));

    public static TableDraft Read(InputFile file)
    {
        int start = LiteralFrame.Start(file) ?? throw file.Error("Expected an array that opens with [ or {.");
        if (file.Text.Length > InputLimits.Entries && CountEntries(file, start) > InputLimits.Entries)
            throw DenseEntries.TooMany(file);
        return TableDraft.Numbered(new LiteralReader(file, start).ReadArray(), firstNumber: 1, "an array in brackets");
    }

    private static int CountEntries(InputFile file, int start)
    {
        int count = 0;
        for (var tokens = new LiteralScanner(file, start); count <= InputLimits.Entries && tokens.Next() != LiteralToken.End;)
            count += tokens.Token == LiteralToken.Entry ? 1 : 0;
        return count;
    }

    private DenseTable ReadArray()
    {
        int depth = 0;
        while (_tokens.Next() is LiteralToken.Open or LiteralToken.LineEnd)
        {
            if (_tokens.Token == LiteralToken.Open)
                depth++;
            if (depth > InputLimits.Modes)
                throw _box.TooDeep(_tokens.Offset);
        }

        int[] shape = depth == 1 ? ReadRows() : ReadLists(depth);
        if (!LiteralFrame.IsEnd(_tokens.Rest))
            throw Error($"The array is followed by {Excerpt.Quote(_tokens.Rest)}. Leave only the array in the file.");
        DenseTable table = _entries.ToTable(shape);

        // Julia writes one matrix after another, so the modes past the second come first, and in reverse.
        bool isLayered = depth == 1 && shape.Length > 2;
        return isLayered
            ? table.WithModes([shape.Length - 2, shape.Length - 1, .. Enumerable.Range(0, shape.Length - 2).Reverse()])
            : table;
    }

    private int[] ReadLists(int depth)
    {
        for (int open = depth; open > 0; _tokens.Next())
        {
            if (open == depth)
                ReadRow(endsWithLine: false);
            if (_tokens.Token == LiteralToken.Close)
                _box.End(depth - open--, _tokens.Offset);
            else if (_tokens.Token == LiteralToken.Open && open < depth)
                open++;
            else if (open == depth || _tokens.Token is LiteralToken.Entry or LiteralToken.End)
                throw Unexpected();
        }

        return _box.Shape;
    }

    // A semicolon or a line ends a row. In Julia, three end a matrix, four a tensor of three modes, and so on.
    private int[] ReadRows()
    {
        for (bool isOpen = true; isOpen;)
        {
            ReadRow(endsWithLine: true);
            if (_tokens.Token is LiteralToken.Open or LiteralToken.End)
                throw Unexpected();
            if (_box.IsBegun(0))
                _box.End(0, _tokens.Offset);
            int semicolons = _tokens.Token == LiteralToken.Semicolons ? _tokens.Word.Length : 0;
            for (int level = 1; level < semicolons - 1; level++)
                _box.End(level, _tokens.Offset);
            isOpen = _tokens.Token != LiteralToken.Close;
            if (_tokens.Next() != LiteralToken.Close && semicolons == 2)
                throw Error("Julia's ;; between columns is not supported. Write the matrix row by row.");
            isOpen = isOpen || OpensAnotherRow();
        }

        // The last row has ended. So do the lists that it is in, but for the one above them all.
        int levels = Math.Max(1, _box.Shape.Length);
        for (int level = 1; level <= levels; level++)
        {
            if (_box.IsBegun(level) || _entries.Count == 0)
                _box.End(level, _tokens.Offset);
        }

        return _box.Shape;
    }

    // Sage, and a loop that prints lists, put each row in brackets of its own.
    private bool OpensAnotherRow()
    {
        bool isNewLine = false;
        for (; _tokens.Token == LiteralToken.LineEnd; _tokens.Next())
            isNewLine = true;
        if (!isNewLine || _tokens.Token != LiteralToken.Open)
            return false;
        _tokens.Next();
        return true;
    }

    // Stops at the first token that is not part of the row.
    private void ReadRow(bool endsWithLine)
    {
        for (bool isAfterComma = false; ; _tokens.Next())
        {
            if (_tokens.Token == LiteralToken.Entry)
            {
                AddEntry(isAfterComma);
                isAfterComma = false;
            }
            else if (_tokens.Token == LiteralToken.Comma)
            {
                isAfterComma = isAfterComma || !_box.IsBegun(0) ? throw Error("An entry is lacking before this comma.") : true;
            }
            else if (endsWithLine || _tokens.Token != LiteralToken.LineEnd)
            {
                return;
            }
        }
    }

    private void AddEntry(bool isAfterComma)
    {
        _entries.Add(LiteralValues.Parse(_tokens.Word, _file, _tokens.Offset));
        if (_box.IsBegun(0))
        {
            // The first gap between two entries sets the rule for all the others.
            _usesCommas ??= isAfterComma;
            if (_usesCommas != isAfterComma)
                throw Error("Some entries have commas between them, and some only spaces. Use one or the other, and decimal points.");
        }

        _box.AddEntry();
    }

    private ReadException Unexpected()
    {
        if (_tokens.Token == LiteralToken.End)
            return Error("The file ends before the array's brackets close.");
        if (_tokens.Word.SequenceEqual("..."u8))
            return Error(LiteralValues.Shortened);
        return Error($"{Excerpt.Quote(_tokens.Word)} is not expected here. All entries must be equally deep in brackets.");
    }

    private ReadException Error(string text) => _file.ErrorAt(_tokens.Offset, text);
}
