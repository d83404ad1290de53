using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>
/// The names in a column of a list. They become indices in the order that they come, or in rising order if all are numbers.
/// </summary>
internal sealed class Names(InputFile file)
{
    private readonly Dictionary<string, int> _ids = new(StringComparer.Ordinal);
    private readonly List<string> _names = [];
    private List<long>? _numbers = [];

    public int Count => _names.Count;

    /// <summary>For each name its number, or null unless all are whole and not negative.</summary>
    public IReadOnlyList<long>? Numbers => _numbers;

    /// <summary>The name's id: how many others came before it.</summary>
    public int Add(string name)
    {
        if (_ids.TryGetValue(name, out int id))
            return id;
        _names.Add(name);
        if (_numbers is not null && NumberOf(name) is >= 0 and long number)
            _numbers.Add(number);
        else
            _numbers = null;
        return _ids[name] = _names.Count - 1;
    }

    /// <summary>The index for each id, and the label for each index.</summary>
    /// <param name="lowest">A number that gets the first index even if it does not occur.</param>
    public (int[] IndexOf, IReadOnlyList<string> Labels) Arrange(long? lowest = null)
    {
        if (Numbers is not { } numbers)
        {
            NearNames.Note(_names, file);
            return ([.. Enumerable.Range(0, Count)], _names);
        }

        long[] rising = [.. numbers.Concat(lowest is null ? [] : [lowest.Value]).Distinct().Order()];
        return ([.. numbers.Select(number => Array.BinarySearch(rising, number))], Array.ConvertAll(rising, number => $"{number}"));
    }

    // 7 and 7.0 are one number, but a code such as 007 is a name.
    private static long NumberOf(string name) =>
        name is not ['0', >= '0' and <= '9', ..]
            && Number.TryParse(Encoding.UTF8.GetBytes(name), out Number number) == NumberFault.None
            ? number.AsWhole() ?? -1
            : -1;
}
