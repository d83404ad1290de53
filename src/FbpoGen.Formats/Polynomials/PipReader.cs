using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads a PIP or LP file whose variables are binary, or continuous and determined by the binary ones.</summary>
internal static class PipReader
{
    private const int DeepestDefinition = 8;

    /// <summary>
    /// The formats allow a keyword anywhere, but people also name variables "bin" or "end", and stored PIP files have ~x for 1 − x.
    /// So a file is first read in that way, and as its format says if that makes no sense of it.
    /// </summary>
    public static Polynomial Read(InputFile file, Dialect dialect, Sense? wanted)
    {
        int notes = file.Notes.Count;
        try
        {
            var tokens = new AlgebraLexer(file, dialect == Dialect.Pip ? Dialect.PipWithNegation : dialect);
            var lenient = new PipFile(tokens, keywordsStartLines: true);
            if (!lenient.ListsKeyword)
                return Build(lenient, file, wanted);
        }
        catch (ReadException)
        {
            // If the file is at fault, the second reading says why.
        }

        file.Notes.RemoveRange(notes, file.Notes.Count - notes);
        return Build(new PipFile(new AlgebraLexer(file, dialect), keywordsStartLines: false), file, wanted);
    }

    private static Polynomial Build(PipFile pip, InputFile file, Sense? wanted)
    {
        HashSet<string> declared = [.. pip.Binaries];
        if (pip.Integers.Find(name => !declared.Contains(name)
            && !(pip.Bounds.Of(name).Lower >= 0 && pip.Bounds.Of(name).Upper <= 1)) is { } wide)
            throw file.Error($"The integer variable {Excerpt.Quote(wide)} is not bounded by 0 and 1.");
        string[] binaries = [.. pip.Binaries.Concat(pip.Integers).Distinct()];
        var builder = new PolynomialBuilder(file, binaries);
        foreach (string name in binaries)
        {
            (Rational? lower, Rational? upper) = pip.Bounds.Of(name);
            AddBounds(builder, name, lower > 0 ? lower : null, upper < 1 ? upper : null);
        }

        foreach (string name in pip.Bounds.Impossible)
            builder.Add(Comparison.Impossible($"the bounds on {Excerpt.Quote(name)}", 0));

        // SCIP writes the objective's constant as a variable that its bounds fix.
        foreach (string name in Unknowns(pip.Objective.Concat(pip.Constraints.SelectMany(next => next.Products)), builder))
        {
            if (pip.Bounds.Of(name) is ({ } lower, { } upper) && lower == upper)
                builder.Define(name, [new Monomial(lower)]);
        }

        // A definition may use one that comes later in the file.
        List<Comparison> open = [.. pip.Constraints];
        for (int round = 0; round < DeepestDefinition; round++)
            open.RemoveAll(constraint => TryUse(constraint, pip, wanted ?? pip.Sense, builder, file));
        if (Unknowns(pip.Objective.Concat(open.SelectMany(constraint => constraint.Products)), builder) is [string free, ..])
        {
            if (free.ToUpperInvariant() is "INF" or "INFINITY" or "NAN")
                throw file.Error($"A coefficient is {Excerpt.Quote(free)}, but must be a finite number.");
            throw open.Find(constraint => Unknowns(constraint.Products, builder).Contains(free)) is { } user
                ? file.ErrorAt(
                    user.Offset, $"The variable {Excerpt.Quote(free)} is not binary, and {user.Phrase} does not define it.")
                : file.Error(
                    $"The variable {Excerpt.Quote(free)} is not listed under 'Binary', and no constraint defines it.");
        }

        open.ForEach(builder.Add);
        return builder.Build(pip.Objective, wanted ?? pip.Sense);
    }

    private static void AddBounds(PolynomialBuilder builder, string name, Rational? lower, Rational? upper)
    {
        foreach ((Rational? bound, int relation) in new[] { (lower, 1), (upper, -1) })
        {
            if (bound is { } value)
                builder.Add(new Comparison(
                    $"the bound on {Excerpt.Quote(name)}", 0, [new(1, [(name, false)]), new(-value, [])], relation));
        }
    }

    private static string[] Unknowns(IEnumerable<Product> products, PolynomialBuilder builder) =>
        [.. products.SelectMany(product => product.Literals, (_, literal) => literal.Name).Where(name => !builder.Knows(name))];

    private static bool TryUse(Comparison constraint, PipFile pip, Sense sense, PolynomialBuilder builder, InputFile file)
    {
        string[] unknowns = Unknowns(constraint.Products, builder);
        if (unknowns is [])
        {
            builder.Add(constraint);
            return true;
        }

        if (unknowns is not [string name] || Alone(constraint.Products, name) is not { } own
            || (constraint.Relation != 0 && !IsPressed(name, constraint.Relation * own.Coefficient.Sign, pip, sense)))
        {
            return false;
        }

        IReadOnlyList<Monomial> meaning = builder.Expand(
            [.. constraint.Products.Where(product => !ReferenceEquals(product, own))
                .Select(product => product with { Coefficient = -product.Coefficient / own.Coefficient })]);
        (Rational? lower, Rational? upper) = pip.Bounds.Of(name);
        (lower, upper) = (lower > Extreme(meaning, -1) ? lower : null, upper < Extreme(meaning, 1) ? upper : null);

        // A variable that is pressed against both its bound and the sum is the larger of the two, which is no polynomial.
        if (constraint.Relation != 0 && (constraint.Relation * own.Coefficient.Sign > 0 ? lower : upper) is not null)
        {
            throw file.ErrorAt(constraint.Offset,
                $"The bounds on {Excerpt.Quote(name)} may cut off values that {constraint.Phrase} gives it, and then it is the "
                + "larger or the smaller of two things, which is not supported. "
                + "A variable is at least 0 unless it is declared 'free'.");
        }

        builder.Define(name, meaning);
        AddBounds(builder, name, lower, upper);
        return true;
    }

    // An inequality defines a variable that occurs only there and in the objective, if the objective presses it against that bound.
    private static bool IsPressed(string name, int relation, PipFile pip, Sense sense) =>
        Alone([.. pip.UsesInObjective(name)], name)?.Coefficient.Sign == (sense == Sense.Minimize ? relation : -relation)
        && pip.UsesInConstraints(name) == 1;

    private static Product? Alone(List<Product> products, string name) =>
        products.FindAll(product => Has(product, name)) is [{ Literals: [(_, false)], Coefficient.IsZero: false } only]
            ? only
            : null;

    private static bool Has(Product product, string name) => product.Literals.Exists(literal => literal.Name == name);

    private static Rational Extreme(IReadOnlyList<Monomial> sum, int sign) => Exact.Sum(
        sum.Where(monomial => monomial.Indices.Length == 0 || monomial.Coefficient.Sign == sign), monomial => monomial.Coefficient);
}
