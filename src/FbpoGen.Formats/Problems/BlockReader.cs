using FbpoGen.Formats.Text;
using FbpoGen.Modeling;

namespace FbpoGen.Formats.Problems;

/// <summary>Reads one block of a problem file.</summary>
internal static class BlockReader
{
    public static Block Read(ref JsonCursor json, InputFile file)
    {
        int offset = json.Offset, size = -1;
        string name = "";
        Domain domain = Domain.Binary;
        List<string>? labels = null;
        List<CountLimit> limits = [];
        List<int> required = [], forbidden = [];
        HashSet<string> keys = json.BeginObject("a block");
        while (json.NextKey(keys) is { } key)
        {
            switch (key)
            {
                case "name":
                    name = json.String();
                    break;
                case "size":
                    size = json.Integer(0, InputLimits.Variables);
                    break;
                case "domain":
                    domain = ReadDomain(ref json);
                    break;
                case "labels":
                    labels = [];
                    for (json.BeginArray(); json.NextItem();)
                        labels.Add(json.Scalar ?? json.String());
                    break;
                case "limits":
                    for (json.BeginArray(); json.NextItem();)
                        limits.Add(ReadLimit(ref json));
                    break;
                case "required":
                    required = json.Integers(0, InputLimits.Variables);
                    break;
                case "forbidden":
                    forbidden = json.Integers(0, InputLimits.Variables);
                    break;
                default:
                    throw json.UnknownKey("a block", "name, size, domain, labels, limits, required and forbidden");
            }
        }

        if (name.Length == 0 || size < 0)
            throw file.ErrorAt(offset, "A block needs a 'name' and a 'size'.");
        return file.Checked(offset, () =>
            new Block(name, size, domain) { Labels = labels, Limits = limits, Required = required, Forbidden = forbidden });
    }

    private static Domain ReadDomain(ref JsonCursor json) => json.String() switch
    {
        "binary" => Domain.Binary,
        "spin" => Domain.Spin,
        string other => throw json.Error($"The domain is {Excerpt.Quote(other)}, but must be 'binary' or 'spin'."),
    };

    private static CountLimit ReadLimit(ref JsonCursor json)
    {
        int? atLeast = null, atMost = null, exactly = null;
        List<int>? groups = null;
        List<string> names = [];
        HashSet<string> keys = json.BeginObject("a limit");
        while (json.NextKey(keys) is { } key)
        {
            if (key == "atLeast")
                atLeast = json.Integer(0, int.MaxValue);
            else if (key == "atMost")
                atMost = json.Integer(0, int.MaxValue);
            else if (key == "exactly")
                exactly = json.Integer(0, int.MaxValue);
            else if (key == "groups")
                groups = ReadGroups(ref json, names);
            else
                throw json.UnknownKey("a limit", "atLeast, atMost, exactly and groups");
        }

        if (exactly is null == (atLeast is null && atMost is null))
            throw json.Error("A limit needs either 'exactly', or one or both of 'atLeast' and 'atMost'.");
        return new CountLimit
        {
            AtLeast = exactly ?? atLeast ?? 0,
            AtMost = exactly ?? atMost,
            Groups = groups,
            GroupNames = names,
        };
    }

    // A group is known by a whole number or by a name, and is renumbered in order of appearance.
    private static List<int> ReadGroups(ref JsonCursor json, List<string> names)
    {
        Dictionary<string, int> numbers = new(StringComparer.Ordinal);
        List<int> groups = [];
        for (json.BeginArray(); json.NextItem();)
        {
            string name = json.IsString ? json.String() : json.WholeNumber();
            if (numbers.TryAdd(name, names.Count))
                names.Add(name);
            groups.Add(numbers[name]);
        }

        return groups;
    }
}
