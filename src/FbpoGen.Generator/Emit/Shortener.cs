using System.Text.RegularExpressions;
using FbpoGen.Generator.Model;

namespace FbpoGen.Generator.Emit;

/// <summary>
/// The emitters qualify every type, which is always right. This drops the qualifiers that are known to be needless.
/// </summary>
internal sealed class Shortener(IEnumerable<ShortName> names)
{
    private static readonly Regex Qualified = new(@"global::[@\w.]+", RegexOptions.CultureInvariant);
    private readonly HashSet<string> _namespaces = [];

    /// <summary>The directives that the code shortened so far needs.</summary>
    public IEnumerable<string> Usings => _namespaces
        .OrderBy(name => !name.StartsWith("System", StringComparison.Ordinal))
        .ThenBy(name => name, StringComparer.Ordinal)
        .Select(name => $"using {name};");

    public string Shorten(string code) => Qualified.Replace(code, match =>
    {
        string path = match.Value.Substring("global::".Length);
        if (names.FirstOrDefault(
            name => $"{path}.".StartsWith($"{name.Prefix}{name.Name}.", StringComparison.Ordinal)) is not { } found)
            return match.Value;
        if (found.NeedsUsing)
            _namespaces.Add(found.Prefix.TrimEnd('.'));
        return path.Substring(found.Prefix.Length);
    });
}
