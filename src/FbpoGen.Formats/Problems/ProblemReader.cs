using FbpoGen.Formats.Text;
using FbpoGen.Modeling;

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
        List<TermEntry>? denominator = null;
        List<ConstraintEntry> constraints = [];
        HashSet<string> keys = json.BeginObject("a problem");
        while (json.NextKey(keys) is { } key)
        {
            switch (key)
            {
                case "$schema":
                    json.String();
                    break;
                case "format":
                    CheckFormat(ref json);
                    break;
                case "sense":
                    sense = ReadSense(ref json);
                    break;
                case "blocks":
                    ReadBlocks(ref json, file, blocks, byName);
                    break;
                case "terms":
                    terms = TermReader.Read(ref json);
                    break;
                case "denominator":
                    denominator = TermReader.Read(ref json);
                    break;
                case "constraints":
                    constraints = ConstraintEntry.ReadAll(ref json, file);
                    break;
                default:
                    throw json.UnknownKey("a problem", "format, sense, blocks, terms, denominator and constraints");
            }
        }

        json.End();
        CheckRequiredKeys(keys, file);

        // Keys come in any order, so terms can be tied to their blocks only now.
        sense = wanted ?? sense;
        List<Term> objective = TermReader.Resolve(terms, byName, file, term => term.SquareFault(sense));
        List<Term>? divisor = denominator is null ? null : TermReader.Resolve(denominator, byName, file, term => term.DivisorFault);
        List<Constraint> rules = constraints.ConvertAll(constraint => constraint.Resolve(byName, file));
        return file.Checked(null, () => new Problem(blocks, objective, sense) { Denominator = divisor, Constraints = rules });
    }

    private static void CheckFormat(ref JsonCursor json)
    {
        string format = json.String();
        if (format != Format)
            throw json.Error($"The format is {Excerpt.Quote(format)}, but this version reads '{Format}'.");
    }

    private static Sense ReadSense(ref JsonCursor json) => json.String() switch
    {
        "maximize" => Sense.Maximize,
        "minimize" => Sense.Minimize,
        string other => throw json.Error($"The sense is {Excerpt.Quote(other)}, but must be 'maximize' or 'minimize'."),
    };

    private static void CheckRequiredKeys(HashSet<string> keys, InputFile file)
    {
        foreach (string key in (string[])["format", "blocks", "terms"])
        {
            if (!keys.Contains(key))
                throw file.Error($"The key '{key}' is missing. A problem has \"format\": \"{Format}\", \"blocks\" and \"terms\".");
        }
    }

    private static void ReadBlocks(ref JsonCursor json, InputFile file, List<Block> blocks, Dictionary<string, Block> byName)
    {
        long variables = 0;
        for (json.BeginArray(); json.NextItem();)
        {
            Block block = BlockReader.Read(ref json, file);
            if (!byName.TryAdd(block.Name, block))
                throw json.Error($"Two blocks are named {Excerpt.Quote(block.Name)}.");
            variables += block.Size;
            if (variables > InputLimits.Variables)
                throw json.Error($"The blocks' sizes add up to more than the limit of {InputLimits.Variables:N0} variables.");
            blocks.Add(block);
        }
    }
}
