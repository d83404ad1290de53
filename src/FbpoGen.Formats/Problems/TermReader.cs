using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Problems;

/// <summary>Reads a list of terms in a problem file, and later finds their blocks.</summary>
internal static class TermReader
{
    public static List<TermEntry> Read(ref JsonCursor json)
    {
        List<TermEntry> terms = [];
        for (json.BeginArray(); json.NextItem();)
            terms.Add(ReadTerm(ref json));
        return terms;
    }

    /// <param name="terms">The terms as they were read.</param>
    /// <param name="blocks">The problem's blocks, by name.</param>
    /// <param name="file">The file.</param>
    /// <param name="faultOf">Says why a term is not allowed in this list, or gives null.</param>
    public static List<Term> Resolve(
        List<TermEntry> terms, Dictionary<string, Block> blocks, InputFile file, Func<Term, string?> faultOf)
    {
        CheckScales(terms, file);
        return terms.ConvertAll(entry =>
        {
            Term term = Resolve(entry, blocks, file);
            return faultOf(term) is { } fault ? throw file.ErrorAt(entry.Offset, fault) : term;
        });
    }

    private static TermEntry ReadTerm(ref JsonCursor json)
    {
        int offset = json.Offset;
        Rational coefficient = Rational.One;
        List<FactorEntry> factors = [];
        HashSet<string> keys = json.BeginObject("a term");
        while (json.NextKey(keys) is { } key)
        {
            switch (key)
            {
                case "coefficient":
                    coefficient = json.Exact();
                    break;
                case "factors":
                    for (json.BeginArray(); json.NextItem();)
                        factors.Add(ReadFactor(ref json));
                    break;
                default:
                    throw json.UnknownKey("a term", "coefficient and factors");
            }
        }

        return keys.Contains("factors")
            ? new TermEntry(offset, coefficient, factors)
            : throw json.Error("A term needs 'factors'. For a constant, give an empty list.");
    }

    private static FactorEntry ReadFactor(ref JsonCursor json)
    {
        int offset = json.Offset;
        string? block = null;
        Weights? weights = null;
        Rational constant = Rational.Zero;
        HashSet<string> keys = json.BeginObject("a factor");
        while (json.NextKey(keys) is { } key)
        {
            if (key == "block")
                block = json.String();
            else if (key == "weights")
                weights = json.Numbers();
            else if (key == "constant")
                constant = json.Exact();
            else
                throw json.UnknownKey("a factor", "block, weights and constant");
        }

        return block is null || weights is null
            ? throw json.Error("A factor needs 'block' and 'weights'.")
            : new FactorEntry(offset, block, weights, constant);
    }

    // Presolve clears each factor's denominators, and then puts the terms over one.
    private static void CheckScales(List<TermEntry> terms, InputFile file)
    {
        var scales = new LongNumbers(file);
        foreach (TermEntry term in terms)
        {
            Rational scale = term.Coefficient;
            foreach (FactorEntry factor in term.Factors)
                scale = new Rational(scale.Numerator, scale.Denominator * factor.Weights.Denominator * factor.Constant.Denominator);
            scales.Add(scale);
        }
    }

    private static Term Resolve(TermEntry entry, Dictionary<string, Block> blocks, InputFile file)
    {
        List<Factor> factors = entry.Factors.ConvertAll(factor => blocks.TryGetValue(factor.Block, out Block? block)
            ? file.Checked(factor.Offset, () => new Factor(block, factor.Weights, factor.Constant))
            : throw file.ErrorAt(factor.Offset, $"There is no block named {Excerpt.Quote(factor.Block)}."));
        return file.Checked(entry.Offset, () => new Term(entry.Coefficient, [.. factors]));
    }
}

internal sealed record TermEntry(int Offset, Rational Coefficient, List<FactorEntry> Factors);

internal sealed record FactorEntry(int Offset, string Block, Weights Weights, Rational Constant);
