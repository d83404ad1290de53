using FbpoGen.Modeling;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads the pseudo-Boolean competitions' format, with products and negated literals.</summary>
internal static class OpbReader
{
    public static Polynomial Read(InputFile file, Sense? wanted)
    {
        var tokens = new AlgebraLexer(file, '*');
        Sense sense = Sense.Minimize;
        List<Product> objective = [];
        if (tokens.IsLabel && tokens.Token.ToUpperInvariant() is "MIN" or "MAX" or "SOFT")
        {
            sense = tokens.AcceptLabel()!.ToUpperInvariant() switch
            {
                "MIN" => Sense.Minimize,
                "MAX" => Sense.Maximize,
                _ => throw file.ErrorAt(tokens.Offset, "Soft constraints, as in the WBO format, are not supported."),
            };
            objective = tokens.Sum(() => false);
            EndStatement(tokens);
        }
        else if (tokens.Token.Length == 0)
        {
            throw tokens.Expected("an objective or a constraint");
        }

        List<Comparison> constraints = [];
        for (; tokens.Token.Length > 0; EndStatement(tokens))
            constraints.Add(Comparison.Read(tokens, constraints.Count + 1, () => false));

        // Shorter names first puts x2 before x10.
        var builder = new PolynomialBuilder(file, [.. objective.Concat(constraints.SelectMany(constraint => constraint.Products))
            .SelectMany(product => product.Literals, (_, literal) => literal.Name)
            .Distinct().OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)]);
        constraints.ForEach(builder.Add);
        return builder.Build(objective, wanted ?? sense);
    }

    private static void EndStatement(AlgebraLexer tokens)
    {
        if (!tokens.Accept(";"))
            throw tokens.Expected("';'");
    }
}
