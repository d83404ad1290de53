using System.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>The section of bounds in a PIP or LP file.</summary>
internal sealed class VariableBounds(AlgebraLexer tokens)
{
    // SCIP writes this for infinity.
    private static readonly BigInteger ScipInfinity = BigInteger.Pow(10, 20);

    private readonly Dictionary<string, (Rational? Lower, Rational? Upper)> _bounds = new(StringComparer.Ordinal);
    private readonly List<string> _infinite = [];

    /// <summary>The variables whose bounds no number meets.</summary>
    public IEnumerable<string> Impossible =>
        _bounds.Where(next => next.Value.Lower > next.Value.Upper).Select(next => next.Key).Union(_infinite);

    /// <summary>Null stands for infinity. Without a bound of its own, a variable is at least 0.</summary>
    public (Rational? Lower, Rational? Upper) Of(string name) => _bounds.GetValueOrDefault(name, (Rational.Zero, null));

    public void ReadOne()
    {
        (End Value, int Relation)? before = tokens.IsName && !tokens.IsInfinity ? null : (ReadEnd(), -tokens.Relation());
        string name = tokens.Name();
        if (before is { } left)
            Bound(name, left.Relation, left.Value);
        if (tokens.Accept("free"))
            _bounds[name] = (null, null);
        else if (before is null || tokens.IsRelation)
            Bound(name, tokens.Relation(), ReadEnd());
    }

    private void Bound(string name, int relation, End end)
    {
        // Only "at most infinity" and "at least minus infinity" can hold.
        if (end.Value is null && relation != -end.Sign)
            _infinite.Add(name);
        bool isLoose = relation != 0 && end.Value == -relation * ScipInfinity;
        Rational? value = isLoose ? null : end.Value;
        (Rational? lower, Rational? upper) = Of(name);
        _bounds[name] = (relation >= 0 ? value : lower, relation <= 0 ? value : upper);
    }

    private End ReadEnd()
    {
        int sign = tokens.AcceptSigns() < 0 ? -1 : 1;
        return new End(tokens.AcceptInfinity() ? null : (Rational?)tokens.Number(sign), sign);
    }

    // A number, or without one the infinity of that sign.
    private readonly record struct End(Rational? Value, int Sign);
}
