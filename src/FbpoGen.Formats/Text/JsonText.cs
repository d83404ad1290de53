using System.Globalization;
using System.Text;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Text;

/// <summary>
/// Pieces of JSON. Utf8JsonWriter either breaks a line after every number of a list or nowhere, and its encoder adds
/// noticeably to the tool's start-up time.
/// </summary>
internal static class JsonText
{
    public static string String(string text)
    {
        var json = new StringBuilder("\"", text.Length + 2);
        foreach (char next in text)
        {
            if (char.IsControl(next) || next is '\u2028' or '\u2029')
                json.Append("\\u").Append(((int)next).ToString("x4", CultureInfo.InvariantCulture));
            else
                json.Append(next is '"' or '\\' ? "\\" : "").Append(next);
        }

        return json.Append('"').ToString();
    }

    /// <summary>A JSON number when every reader keeps it exact, and otherwise a string.</summary>
    public static string Exactly(Rational value) =>
        value.Denominator.IsOne && value.Numerator.GetBitLength() <= 53 ? Exact.Format(value) : $"\"{Exact.Format(value)}\"";

    public static string Number(double value) => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "null";

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    /// <summary>An object on one line. Members whose value is null are left out.</summary>
    public static string Object(params (string Key, string? Json)[] members)
    {
        IEnumerable<(string Key, string? Json)> given = members.Where(member => member.Json is not null);
        return $"{{ {string.Join(", ", given.Select(member => $"{String(member.Key)}: {member.Json}"))} }}";
    }
}
