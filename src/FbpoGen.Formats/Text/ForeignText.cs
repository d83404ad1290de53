using System.Text;
using System.Text.RegularExpressions;

namespace FbpoGen.Formats.Text;

/// <summary>
/// Knows text formats that are not read, so that a refusal names the format and not the first word that is out of place.
/// </summary>
internal static partial class ForeignText
{
    private const int SampleBytes = 4096;

    public static T Explaining<T>(InputFile file, Func<T> read, bool expectsGraph = false)
    {
        try
        {
            return read();
        }
        catch (ReadException) when (Describe(file, expectsGraph) is { } reason)
        {
            throw file.Error(reason);
        }
    }

    private static string? Describe(InputFile file, bool expectsGraph)
    {
        string start = Encoding.UTF8.GetString(file.Bytes.Span[..Math.Min(file.Bytes.Length, SampleBytes)]).TrimStart('\uFEFF');
        Match match = Signs().Match(start);
        bool Is(string kind) => match.Groups[kind].Success;
        if (Is("page"))
            return "This is a web page or XML. Download the raw file, or save the table as CSV.";
        if (Is("arff"))
            return "This is Weka's ARFF format, which is not supported. Save the table as CSV.";
        if (Is("mps"))
            return "This is the MPS format, which is not supported. Have a solver write the model as .lp.";
        if (Is("cnf"))
            return "This is a satisfiability problem in DIMACS form, which is not supported. Write it as OPB.";
        if (Is("network"))
            return "This is a network in GML's or Pajek's format, which is not supported. Save it as a list of edges.";
        if (Is("dimacs") && !expectsGraph)
            return "This is a graph in DIMACS form, which is read only for a cut.";
        return null;
    }

    [GeneratedRegex("""
        \A\s*(?<page> <(!DOCTYPE|html|table|\?xml) ) | ^(?<arff> @relation\s ) | ^(?<mps> ROWS\r?\n\ +N\s ) | ^(?<cnf> p\ w?cnf\s )
        | ^(?<network> graph\s+\[ | \*Vertices\s ) | ^(?<dimacs> p\ (edges?|col)\s+\d )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Signs();
}
