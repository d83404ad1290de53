using System.Text.RegularExpressions;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>
/// Reads the formats of quadratic objectives without constraints: qbsolv's .qubo, Biq Mac's .sparse, and dimod's COO.
/// </summary>
internal static partial class QuadraticReader
{
    public const string QuboComments = "cC#", Comments = "#%";

    /// <summary>Nodes count from 0, and a coupler counts once.</summary>
    public static Polynomial ReadQubo(InputFile file, Sense sense)
    {
        var lines = new WordReader(file, QuboComments);
        if (!lines.NextLine() || lines.Count != 6 || lines.Lowercase(0) != "p" || lines.Lowercase(1) != "qubo")
        {
            throw lines.Error("Expected the program line, 'p qubo TOPOLOGY MAXNODES NODES COUPLERS'.", lines.Count switch
            {
                2 => [Remedy.Format("If this line gives the sizes of a symmetric matrix", ProblemFormat.Sparse)],
                3 => [Remedy.Format("If the file is a bare list of entries", ProblemFormat.Coo)],
                _ => [Remedy.Format("If the file is a table", ProblemFormat.Matrix)],
            });
        }

        int size = lines.Size(3, 0, "largest number of nodes");
        long count =
            lines.Whole(4, 0, long.MaxValue / 2, "number of nodes") + lines.Whole(5, 0, long.MaxValue / 2, "number of couplers");
        return new Polynomial(new Block("x", size), Monomials(ReadEntries(file, lines, size, count, first: 0)), sense);
    }

    /// <summary>xᵀQx for a symmetric Q given by one triangle, so an entry off the diagonal counts twice.</summary>
    public static Polynomial ReadSparse(InputFile file, Sense sense)
    {
        var lines = new WordReader(file, Comments);
        lines.NextLine();
        lines.Expect(2, "the size and the number of entries");
        int size = lines.Size(0, 0, "size");
        List<(int From, int To, Rational Weight)> entries =
            ReadEntries(file, lines, size, lines.Whole(1, 0, long.MaxValue, "number of entries"), first: 1);
        HashSet<(int, int)> pairs = [.. entries.Select(next => (next.From, next.To))];
        foreach ((int i, int j) in pairs.Where(pair => pair.Item1 < pair.Item2 && pairs.Contains((pair.Item2, pair.Item1))))
            throw file.Error(
                $"Both ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) are given, "
                + "but this format holds one triangle and counts it twice.");
        IEnumerable<Monomial> monomials = entries.Select(
            next => new Monomial(next.Weight * (next.From == next.To ? 1 : 2), next.From, next.To));
        return new Polynomial(new Block("x", size), monomials, sense);
    }

    /// <summary>Variables count from 0, an entry counts once, and one on the diagonal is linear, also for spins.</summary>
    public static (Polynomial Polynomial, Domain Domain) ReadCoo(InputFile file, Sense sense, Domain? given)
    {
        var entries = new PairList(file);
        for (var lines = new WordReader(file, Comments); lines.NextLine();)
        {
            lines.Expect(3, "two indices and a bias");
            entries.Add(lines, 0, 0, InputLimits.Variables - 1);
        }

        if (entries.Pairs is [])
            throw file.Error("The file has no entries.");
        Domain domain = DomainOf(file, given);
        var variables = new Block("x", 1 + entries.Pairs.Max(pair => Math.Max(pair.From, pair.To)));
        IEnumerable<Monomial> products = Monomials(entries.Build(first: 0));
        return (new Polynomial(variables, domain == Domain.Spin ? products.SelectMany(Expansion.OfSpins) : products, sense), domain);
    }

    /// <summary>xᵀQx, so both triangles count.</summary>
    public static Polynomial Of(SquareTable table, Sense sense) =>
        new(new Block("x", table.Size) { Labels = table.Labels }, Monomials(table.Entries), sense);

    private static IEnumerable<Monomial> Monomials(IEnumerable<(int From, int To, Rational Weight)> entries) =>
        entries.Select(next => new Monomial(next.Weight, next.From, next.To));

    private static Domain DomainOf(InputFile file, Domain? given)
    {
        foreach ((int offset, string comment) in Lines.LeadingComments(file, Comments))
        {
            if (VariableType().Match(comment) is not { Success: true } match)
                continue;
            Domain stated = match.Groups["spin"].Success ? Domain.Spin : Domain.Binary;
            return given is null || given == stated ? stated : throw file.ErrorAt(offset, "The file states the other domain.");
        }

        return given ?? throw file.Error(
            "The file has no line '# vartype=SPIN' or '# vartype=BINARY' to say what its variables are.",
            new Remedy("If they are ±1", nameof(ProblemOptions.Domain), Domain.Spin),
            new Remedy("If they are 0 and 1", nameof(ProblemOptions.Domain), Domain.Binary));
    }

    private static List<(int From, int To, Rational Weight)> ReadEntries(
        InputFile file, WordReader lines, int size, long count, int first)
    {
        var entries = new PairList(file);
        foreach (long _ in lines.Announced(count))
        {
            lines.Expect(3, "two indices and a weight");
            entries.Add(lines, 0, first, size - 1 + first);
        }

        return entries.Build(first);
    }

    [GeneratedRegex(@"\bvartype\s*[=:]\s*((?<spin>spin)|binary)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex VariableType();
}
