using FbpoGen.Formats.Text;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Problems;

/// <summary>One constraint of a problem file, before its blocks are known.</summary>
internal sealed record ConstraintEntry(string Name, List<TermEntry> Terms, Rational? AtLeast, Rational? AtMost)
{
    /// <summary>Reads a list of them. One without a name goes by its number, counting from 1.</summary>
    public static List<ConstraintEntry> ReadAll(ref JsonCursor json, InputFile file)
    {
        List<ConstraintEntry> constraints = [];
        for (json.BeginArray(); json.NextItem();)
            constraints.Add(Read(ref json, file, JsonText.Number(constraints.Count + 1)));
        return constraints;
    }

    public Constraint Resolve(Dictionary<string, Block> blocks, InputFile file) =>
        new(Name, TermReader.Resolve(Terms, blocks, file, faultOf: _ => null), AtLeast, AtMost);

    private static ConstraintEntry Read(ref JsonCursor json, InputFile file, string name)
    {
        int offset = json.Offset;
        List<TermEntry>? terms = null;
        Rational? atLeast = null, atMost = null, exactly = null;
        HashSet<string> keys = json.BeginObject("a constraint");
        while (json.NextKey(keys) is { } key)
        {
            if (key == "name")
                name = json.String() is [_, ..] given ? given : throw json.Error("A constraint's name cannot be empty. Leave it out.");
            else if (key == "terms")
                terms = TermReader.Read(ref json);
            else if (key == "atLeast")
                atLeast = json.Exact();
            else if (key == "atMost")
                atMost = json.Exact();
            else if (key == "exactly")
                exactly = json.Exact();
            else
                throw json.UnknownKey("a constraint", "name, terms, atLeast, atMost and exactly");
        }

        bool hasRange = atLeast is not null || atMost is not null;
        return terms is null || hasRange == exactly.HasValue
            ? throw file.ErrorAt(offset, "A constraint needs 'terms', and either 'exactly', or one or both of 'atLeast' and 'atMost'.")
            : new ConstraintEntry(name, terms, exactly ?? atLeast, exactly ?? atMost);
    }
}
