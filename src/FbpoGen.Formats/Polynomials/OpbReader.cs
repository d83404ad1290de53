using System.Globalization;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads the pseudo-Boolean competitions' format, with products and negated literals.</summary>
internal static partial class OpbReader
{
    private const string NoSoftConstraints = "Soft constraints, as in the WBO format, are not supported.";

    public static Polynomial Read(InputFile file, Sense? wanted)
    {
        var tokens = new AlgebraLexer(file, Dialect.Opb);
        var parser = new AlgebraParser(tokens, () => false);
        if (tokens.Token.Length == 0)
            throw tokens.Expected("an objective or a constraint");
        Sense? sense = AcceptSense(tokens);
        List<Product> objective = sense is null ? [] : parser.Objective();
        if (sense is not null)
            EndStatement(tokens);

        List<Comparison> constraints = [];
        for (; tokens.Token.Length > 0; EndStatement(tokens))
        {
            BeginConstraint(tokens);
            constraints.AddRange(parser.Constraint());
        }

        // Shorter names first puts x2 before x10.
        string[] names = [.. objective.Concat(constraints.SelectMany(constraint => constraint.Products))
            .SelectMany(product => product.Literals, (_, literal) => literal.Name)
            .Distinct().OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)];
        CheckHeader(file, names.Length, constraints.Count);
        if (parser.SpacedAsterisk is { } asterisk)
            file.Note(asterisk, "An asterisk within a statement multiplies. If it begins a comment, give that a line of its own.");
        var builder = new PolynomialBuilder(file, names);
        constraints.ForEach(builder.Add);
        return builder.Build(objective, wanted ?? sense ?? Sense.Minimize);
    }

    private static Sense? AcceptSense(AlgebraLexer tokens)
    {
        Sense? sense = SenseOf(tokens);
        if (sense is not null)
            tokens.AcceptLabel();
        return sense;
    }

    private static Sense? SenseOf(AlgebraLexer tokens) => !tokens.IsLabel ? null : tokens.Token.ToUpperInvariant() switch
    {
        "MIN" or "MINIMIZE" => Sense.Minimize,
        "MAX" or "MAXIMIZE" => Sense.Maximize,
        "SOFT" => throw tokens.Error(NoSoftConstraints),
        _ => null,
    };

    // Any word would pass for a variable with the coefficient 1.
    private static void BeginConstraint(AlgebraLexer tokens)
    {
        if (SenseOf(tokens) is not null && !tokens.RestOfLine.Contains((byte)'='))
            throw tokens.Error("A file has one objective, before its constraints.");
        if (tokens.Token is ['[', ..])
            throw tokens.Error(NoSoftConstraints);
        if (tokens.Token is ['#' or '%' or '/', ..])
            throw tokens.Expected("a constraint");

        // VeriPB's name for a constraint.
        if (tokens.Token is ['@', _, ..] && tokens.RestOfLine.TrimStart(" \t+-"u8) is [>= (byte)'0' and <= (byte)'9', ..])
            tokens.Take();
    }

    private static void EndStatement(AlgebraLexer tokens)
    {
        if (!tokens.Accept(";"))
            throw tokens.Expected("';'");
    }

    // A variable may be announced and not used.
    private static void CheckHeader(InputFile file, int variables, int constraints)
    {
        foreach ((int offset, string comment) in Lines.LeadingComments(file, "*"))
        {
            if (Counts().Match(comment) is not { Success: true } header)
                continue;
            long Stated(int group) => long.Parse(header.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            if (Stated(1) < variables)
                file.Note(offset, $"The header announces {Excerpt.Count(Stated(1), "variable")}, but the file has {variables:N0}.");
            if (Stated(2) != constraints)
                file.Note(offset, $"The header announces {Excerpt.Count(Stated(2), "constraint")}, but the file has {constraints:N0}."
                    + (Stated(2) > constraints ? " It may have been cut short." : ""));
            return;
        }
    }

    [GeneratedRegex(@"\A#variable=\s*([0-9]{1,18})\s+#constraint=\s*([0-9]{1,18})\b")]
    private static partial Regex Counts();
}
