using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Problems;

/// <summary>Reads the fbpo/1 problem file. Keys may come in any order, so terms are resolved once the file is read.</summary>
internal static class ProblemReader
{
    public const string Format = "fbpo/1";

    /// <summary>Reads the problem, under <paramref name="wanted"/> in place of its own sense when that is given.</summary>
    public static Problem Read(InputFile file, Sense? wanted = null)
    {
        var json = new JsonCursor(file);
        Sense sense = Sense.Maximize;
        List<Block> blocks = [];
        Dictionary<string, Block> byName = new(StringComparer.Ordinal);
        List<TermEntry> terms = [];
        HashSet<string> keys = json.BeginObject("a problem");
        while (json.NextKey(keys) is { } key)
        {
            switch (key)
            {
                case "$schema":
                    json.String();
                    break;
                case "format":
                    if (json.String() != Format)
                        throw json.Error(
                            $"The format is {InputException.Quote(json.String())}, but this version reads '{Format}'.");
                    break;
                case "sense":
                    sense = json.String() switch
                    {
                        "maximize" => Sense.Maximize,
                        "minimize" => Sense.Minimize,
                        string other =>
                            throw json.Error($"The sense is {InputException.Quote(other)}, but must be 'maximize' or 'minimize'."),
                    };
                    break;
                case "blocks":
                    ReadBlocks(ref json, file, blocks, byName);
                    break;
                case "terms":
                    for (json.BeginArray(); json.NextItem();)
                        terms.Add(ReadTerm(ref json));
                    break;
                default:
                    throw json.UnknownKey("a problem", "format, sense, blocks and terms");
            }
        }

        json.End();
        foreach (string key in (string[])["format", "blocks", "terms"])
        {
            if (!keys.Contains(key))
                throw file.Error($"The key '{key}' is missing. A problem has \"format\": \"{Format}\", \"blocks\" and \"terms\".");
        }

        sense = wanted ?? sense;
        CheckScales(terms, file);
        List<Term> resolved = terms.ConvertAll(term => Resolve(term, byName, sense, file));
        return file.Checked(null, () => new Problem(blocks, resolved, sense));
    }

    private static void ReadBlocks(ref JsonCursor json, InputFile file, List<Block> blocks, Dictionary<string, Block> byName)
    {
        long variables = 0;
        for (json.BeginArray(); json.NextItem();)
        {
            Block block = BlockReader.Read(ref json, file);
            if (!byName.TryAdd(block.Name, block))
                throw json.Error($"Two blocks are named {InputException.Quote(block.Name)}.");
            if ((variables += block.Size) > InputLimits.Variables)
                throw json.Error($"The blocks' sizes add up to more than the limit of {InputLimits.Variables:N0} variables.");
            blocks.Add(block);
        }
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

    private static Term Resolve(TermEntry entry, Dictionary<string, Block> blocks, Sense sense, InputFile file)
    {
        List<Factor> factors = entry.Factors.ConvertAll(factor => blocks.TryGetValue(factor.Block, out Block? block)
            ? file.Checked(factor.Offset, () => new Factor(block, factor.Weights, factor.Constant))
            : throw file.ErrorAt(factor.Offset, $"There is no block named {InputException.Quote(factor.Block)}."));
        Term term = file.Checked(entry.Offset, () => new Term(entry.Coefficient, [.. factors]));
        return term.SquareFault(sense) is { } fault ? throw file.ErrorAt(entry.Offset, fault) : term;
    }

    private sealed record TermEntry(int Offset, Rational Coefficient, List<FactorEntry> Factors);

    private sealed record FactorEntry(int Offset, string Block, Weights Weights, Rational Constant);
}
