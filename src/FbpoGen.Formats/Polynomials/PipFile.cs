namespace FbpoGen.Formats.Polynomials;

/// <summary>The sections of an LP file, or of a PIP file, which is one with polynomials.</summary>
internal sealed class PipFile
{
    private readonly AlgebraLexer _tokens;
    private readonly AlgebraParser _parser;
    private readonly bool _keywordsStartLines;
    private readonly ILookup<string, Product> _objectiveUses;
    private readonly ILookup<string, Product> _constraintUses;

    /// <param name="tokens">The file.</param>
    /// <param name="keywordsStartLines">Whether a word such as "end" or "bin" within a line is a variable.</param>
    public PipFile(AlgebraLexer tokens, bool keywordsStartLines)
    {
        (_tokens, _keywordsStartLines) = (tokens, keywordsStartLines);
        (_parser, Bounds) = (new AlgebraParser(tokens, IsKeyword), new VariableBounds(tokens));
        Sense = Keyword() switch
        {
            Section.Minimize => Sense.Minimize,
            Section.Maximize => Sense.Maximize,
            _ when tokens.Token == "/" || (tokens.IsLabel && SectionOf(tokens.Token) is Section.Minimize or Section.Maximize) =>
                throw tokens.Error("This is lp_solve's LP format. Only CPLEX's is read, which begins with 'Minimize' or 'Maximize'."),
            _ => throw tokens.Expected("'Minimize' or 'Maximize'"),
        };
        tokens.Take();
        if (tokens.Is("multi") && tokens.RestOfLine.StartsWith("-objectives"u8))
            throw tokens.Error("Several objectives are not supported.");
        tokens.AcceptLabel();
        Objective = _parser.Objective();
        while (tokens.Token.Length > 0 && Keyword() != Section.End)
            ReadSection();
        NoteEnd();
        if (_parser.Negation is { } negation)
            tokens.File.Note(
                negation, "~x is read as 1 − x, as in OPB. SCIP takes it for another variable, whose name begins with ~.");
        (_objectiveUses, _constraintUses) = (Uses(Objective), Uses(Constraints.SelectMany(constraint => constraint.Products)));
    }

    private enum Section
    {
        Minimize,
        Maximize,
        Constraints,
        Bounds,
        Binary,
        Integer,
        Unsupported,
        End,
    }

    public Sense Sense { get; }

    public List<Product> Objective { get; }

    public List<Comparison> Constraints { get; } = [];

    public VariableBounds Bounds { get; }

    public List<string> Binaries { get; } = [];

    public List<string> Integers { get; } = [];

    /// <summary>Whether a keyword was taken for a variable that nothing uses, as the last word of "Binary x y End" can be.</summary>
    public bool ListsKeyword =>
        Binaries.Concat(Integers).Any(
            name => SectionOf(name) is not null && !_objectiveUses.Contains(name) && !_constraintUses.Contains(name));

    /// <summary>The objective's products that have a variable, once for each time that they have it.</summary>
    public IEnumerable<Product> UsesInObjective(string name) => _objectiveUses[name];

    public int UsesInConstraints(string name) => _constraintUses[name].Count();

    private static ILookup<string, Product> Uses(IEnumerable<Product> products) => products
        .SelectMany(product => product.Literals, (product, literal) => (literal.Name, product))
        .ToLookup(use => use.Name, use => use.product);

    private bool IsKeyword() => Keyword() is not null;

    private Section? Keyword() =>
        (_keywordsStartLines && !_tokens.StartsLine) || !_tokens.IsName || _tokens.IsLabel ? null : SectionOf(_tokens.Token);

    private Section? SectionOf(string word) => word.ToUpperInvariant() switch
    {
        "MINIMIZE" or "MINIMISE" or "MINIMUM" or "MIN" => Section.Minimize,
        "MAXIMIZE" or "MAXIMISE" or "MAXIMUM" or "MAX" => Section.Maximize,
        "SUBJECT" or "SUCH" or "ST" or "S.T." or "ST." => Section.Constraints,
        "BOUNDS" or "BOUND" => Section.Bounds,
        "BINARY" or "BINARIES" or "BIN" => Section.Binary,
        "GENERAL" or "GENERALS" or "GEN" or "INTEGER" or "INTEGERS" or "INT" => Section.Integer,
        "END" => Section.End,
        "LAZY" or "USER" when _tokens.Dialect == Dialect.Lp => Section.Constraints,
        "SEMI" or "SEMIS" or "SOS" or "PWL" or "PWLOBJ" or "GENCONS" when _tokens.Dialect == Dialect.Lp => Section.Unsupported,
        _ => null,
    };

    private void ReadSection()
    {
        if (Keyword() is not { } section || section is Section.Minimize or Section.Maximize)
            throw _tokens.Expected("'Subject to', 'Bounds', 'Binary', 'General' or 'End'");
        string heading = ReadHeading();
        if (section == Section.Integer && !_tokens.StartsLine && _tokens.Accept("constraints"))
            (section, heading) = (Section.Unsupported, "General Constraints");
        while (_tokens.Token.Length > 0 && !IsKeyword())
        {
            if (section == Section.Unsupported)
                throw _tokens.Error($"The section {Excerpt.Quote(heading)} is not supported, unless it is empty.");
            if (section == Section.Constraints)
                Constraints.AddRange(_parser.Constraint());
            else if (section == Section.Bounds)
                Bounds.ReadOne();
            else
                (section == Section.Binary ? Binaries : Integers).Add(_tokens.Name());
        }
    }

    private string ReadHeading()
    {
        string first = _tokens.Take();
        string? second = first.ToUpperInvariant() switch
        {
            "SUBJECT" => "to",
            "SUCH" => "that",
            "LAZY" => "constraints",
            "USER" => "cuts",
            "SEMI" when _tokens.Accept("-") => "continuous",
            _ => null,
        };
        if (second is not null && !_tokens.Accept(second))
            throw _tokens.Expected($"'{second}' after {Excerpt.Quote(first)}");
        _tokens.Accept(":");
        return first;
    }

    private void NoteEnd()
    {
        if (!_tokens.Accept("end"))
            _tokens.File.Note(null, "The file does not finish with 'End', so it may have been cut short.");
        else if (_tokens.Token.Length > 0)
            _tokens.File.Note(_tokens.Offset, "What follows 'End' is left out.");
    }
}
