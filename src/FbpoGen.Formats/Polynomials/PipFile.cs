using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>The sections of a PIP file: the LP format with polynomials, as SCIP reads it.</summary>
internal sealed class PipFile
{
    private readonly AlgebraLexer _tokens;
    private readonly Dictionary<string, (Rational? Lower, Rational? Upper)> _bounds = new(StringComparer.Ordinal);
    private readonly ILookup<string, Product> _objectiveUses;
    private readonly Dictionary<string, int> _constraintUses;

    public PipFile(InputFile file)
    {
        _tokens = new AlgebraLexer(file, '\\') { HasShortRelations = true };
        Sense = Keyword() switch
        {
            "min" => Sense.Minimize,
            "max" => Sense.Maximize,
            _ => throw _tokens.Expected("'Minimize' or 'Maximize'"),
        };
        _tokens.Take();
        _tokens.AcceptLabel();
        Objective = _tokens.Sum(IsKeyword);
        while (_tokens.Token.Length > 0 && Keyword() is var section and not "end")
        {
            if (section is null or "min" or "max")
                throw _tokens.Expected("'Subject to', 'Bounds', 'Binary', 'General' or 'End'");
            if (_tokens.Take().ToUpperInvariant() is "SUBJECT" or "SUCH")
                _tokens.Take();
            while (_tokens.Token.Length > 0 && !IsKeyword())
                ReadItem(section);
        }

        _objectiveUses = Objective.SelectMany(product => product.Literals, (product, literal) => (literal.Name, product))
            .ToLookup(use => use.Name, use => use.product);
        _constraintUses = Constraints.SelectMany(constraint => constraint.Products)
            .SelectMany(product => product.Literals).CountBy(literal => literal.Name).ToDictionary();
    }

    public Sense Sense { get; }

    public List<Product> Objective { get; }

    public List<Comparison> Constraints { get; } = [];

    public List<string> Binaries { get; } = [];

    public List<string> Integers { get; } = [];

    /// <summary>Null stands for infinity. Without a bound of its own, a variable is at least 0.</summary>
    public (Rational? Lower, Rational? Upper) BoundsOf(string name) => _bounds.GetValueOrDefault(name, (Rational.Zero, null));

    /// <summary>The objective's products that have a variable, once for each time that they have it.</summary>
    public IEnumerable<Product> UsesInObjective(string name) => _objectiveUses[name];

    public int UsesInConstraints(string name) => _constraintUses.GetValueOrDefault(name);

    private bool IsKeyword() => Keyword() is not null;

    private string? Keyword() => !_tokens.StartsLine || _tokens.IsLabel ? null : _tokens.Token.ToUpperInvariant() switch
    {
        "MINIMIZE" or "MINIMISE" or "MINIMUM" or "MIN" => "min",
        "MAXIMIZE" or "MAXIMISE" or "MAXIMUM" or "MAX" => "max",
        "SUBJECT" or "SUCH" or "ST" or "S.T." or "ST." => "constraints",
        "BOUNDS" or "BOUND" => "bounds",
        "BINARY" or "BINARIES" or "BIN" => "binary",
        "GENERAL" or "GENERALS" or "GEN" or "INTEGER" or "INTEGERS" or "INT" => "integer",
        "END" => "end",
        _ => null,
    };

    private void ReadItem(string section)
    {
        if (section == "constraints")
            Constraints.Add(Comparison.Read(_tokens, Constraints.Count + 1, IsKeyword));
        else if (section == "bounds")
            ReadBound();
        else
            (section == "binary" ? Binaries : Integers).Add(Name());
    }

    private string Name() => _tokens.IsName ? _tokens.Take() : throw _tokens.Expected("a variable");

    private void ReadBound()
    {
        (Rational? Value, int Relation)? before = _tokens.IsName && !IsInfinity() ? null : (Value(), -_tokens.Relation());
        string name = Name();
        if (before is { } left)
            Bound(name, left.Relation, left.Value);
        if (_tokens.Token.Equals("free", StringComparison.OrdinalIgnoreCase) && _tokens.Accept(_tokens.Token))
            _bounds[name] = (null, null);
        else if (before is null || _tokens.Token is ['<' or '>' or '=', ..])
            Bound(name, _tokens.Relation(), Value());
    }

    private void Bound(string name, int relation, Rational? value)
    {
        (Rational? lower, Rational? upper) = BoundsOf(name);
        _bounds[name] = (relation >= 0 ? value : lower, relation <= 0 ? value : upper);
    }

    private bool IsInfinity() => _tokens.Token.ToUpperInvariant() is "INF" or "INFINITY";

    // SCIP writes infinity as 1e+20.
    private Rational? Value()
    {
        int sign = _tokens.AcceptSigns();
        if (IsInfinity() && _tokens.Accept(_tokens.Token))
            return null;
        Rational value = _tokens.Number(sign);
        return Rational.Abs(value) == System.Numerics.BigInteger.Pow(10, 20) ? null : (Rational?)value;
    }
}
