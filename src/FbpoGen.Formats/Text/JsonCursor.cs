using System.Text;
using System.Text.Json;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Text;

/// <summary>Walks a JSON file by what is expected next. Each read starts on its value's first token and ends on its last.</summary>
internal ref struct JsonCursor
{
    private readonly InputFile _file;
    private readonly ReadOnlySpan<byte> _text;
    private Utf8JsonReader _reader;
    private int _origin;
    private string _key = "the file";

    public JsonCursor(InputFile file)
    {
        _file = file;
        _text = file.Text.Span;
        _reader = new Utf8JsonReader(
            _text, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        Advance();
    }

    public readonly int Offset => _origin + (int)_reader.TokenStartIndex;

    public readonly bool IsString => _reader.TokenType == JsonTokenType.String;

    /// <summary>The value's text when it is a string or a number, and otherwise null.</summary>
    public readonly string? Scalar => _reader.TokenType switch
    {
        JsonTokenType.String => Unescaped(),
        JsonTokenType.Number => Encoding.UTF8.GetString(_reader.ValueSpan),
        _ => null,
    };

    public readonly ReadException Error(string message) => _file.ErrorAt(Offset, message);

    public readonly ReadException UnknownKey(string owner, string known) =>
        Error($"{Excerpt.Quote(_key)} is not a key of {owner}. The keys are {known}.");

    /// <summary>Returns the set in which <see cref="NextKey"/> notes this object's keys.</summary>
    public readonly HashSet<string> BeginObject(string what) =>
        _reader.TokenType == JsonTokenType.StartObject ? [] : throw Error($"Expected {what}, as a JSON object in braces.");

    /// <summary>Moves to the value of the next key, or returns null at the object's end.</summary>
    public string? NextKey(HashSet<string> seen)
    {
        Advance();
        if (_reader.TokenType == JsonTokenType.EndObject)
            return null;
        _key = Unescaped();
        if (!seen.Add(_key))
            throw Error($"The key {Excerpt.Quote(_key)} appears twice.");
        Advance();
        return _key;
    }

    public readonly void BeginArray()
    {
        if (_reader.TokenType != JsonTokenType.StartArray)
            throw Expected("a list in square brackets");
    }

    public bool NextItem()
    {
        Advance();
        return _reader.TokenType != JsonTokenType.EndArray;
    }

    public void Skip()
    {
        int depth = _reader.CurrentDepth;
        if (_reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.StartObject))
            return;
        do
            Advance();
        while (_reader.CurrentDepth > depth);
    }

    /// <summary>Checks that nothing follows the outermost value.</summary>
    public void End() => Advance();

    public readonly string String() => IsString ? Unescaped() : throw Expected("a string");

    public readonly Number Number()
    {
        if (_reader.TokenType is not (JsonTokenType.Number or JsonTokenType.String))
            throw Expected("a number");
        ReadOnlySpan<byte> text = _reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(Unescaped()) : _reader.ValueSpan;

        // The schema has no Fortran exponents.
        return IsString && text.ContainsAny("dD"u8)
            ? throw Error(Text.Number.Describe(NumberFault.NotANumber, text))
            : Text.Number.Parse(text, _file, Offset);
    }

    /// <summary>A whole number of any size, in digits.</summary>
    public readonly string WholeNumber() => Exact() is { Denominator.IsOne: true } whole
        ? Numerics.Exact.Format(whole)
        : throw Expected($"a whole number or a name, not {Excerpt.Quote(_reader.ValueSpan)},");

    /// <summary>A number that stands alone, counted against the file's limit for long numbers.</summary>
    public readonly Rational Exact()
    {
        var numbers = new LongNumbers(_file);
        Number number = Number();
        numbers.Add(number);
        numbers.Charge();
        return number.ToRational();
    }

    public readonly int Integer(int least, int greatest)
    {
        Number number = Number();
        if (number is { Long: null, Exponent: 0 } && number.Mantissa >= least && number.Mantissa <= greatest)
            return (int)number.Mantissa;
        return number.ToRational() is { Denominator.IsOne: true } value && value >= least && value <= greatest
            ? (int)value.Numerator
            : throw Expected(
                $"a whole number from {least} to the limit of {greatest:N0}, not {Excerpt.Quote(_reader.ValueSpan)},");
    }

    public List<int> Integers(int least, int greatest)
    {
        List<int> values = [];
        for (BeginArray(); NextItem();)
            values.Add(Integer(least, greatest));
        return values;
    }

    public Weights Numbers()
    {
        BeginArray();
        int start = Offset + 1, length = _text[start..].IndexOf((byte)']');
        if (length >= 0 && PlainIntegers.TryParse(_text.Slice(start, length)) is { } plain)
        {
            // The reader resumes at the closing bracket, as if the list were empty.
            _origin = start + length;
            _reader = new Utf8JsonReader(_text[_origin..], isFinalBlock: true, _reader.CurrentState);
            Advance();
            return new Weights(Numerics.IntegerVector.Own(plain), 1);
        }

        var numbers = new NumberList(_file);
        while (NextItem())
            numbers.Add(Number());
        return numbers.Build();
    }

    private readonly ReadException Expected(string what) => Error($"Expected {what} for {Excerpt.Quote(_key)}.");

    private readonly string Unescaped()
    {
        try
        {
            return _reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("A string has an escape that is not valid Unicode.");
        }
    }

    private void Advance()
    {
        int consumed = _origin + (int)_reader.BytesConsumed;
        try
        {
            _reader.Read();
        }
        catch (JsonException error)
        {
            int skipped = _text[consumed..].IndexOfAnyExcept(" \t\r\n,"u8);
            throw skipped < 0
                ? _file.ErrorAt(consumed, consumed == 0 ? "The file is empty." : "The file ends before its JSON is complete.")
                : _file.ErrorAt(consumed + skipped,
                    $"This is not valid JSON. {Excerpt.Printable(error.Message.Split(" LineNumber:")[0])}");
        }
    }
}
