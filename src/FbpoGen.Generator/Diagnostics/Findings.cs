using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Diagnostics;

/// <summary>
/// The diagnostics found in one problem. The analyzer reports them; the generator only asks whether any is an error.
/// </summary>
internal sealed class Findings
{
    private const int LongestExcerpt = 70;
    private readonly List<Diagnostic> _diagnostics = [];

    /// <summary>The calls that the term being read has made into helpers, the latest last.</summary>
    public List<HelperCall> Calls { get; } = [];

    /// <summary>Whether the method that is being read is a constraint, which messages then call it.</summary>
    public bool IsInConstraint { get; set; }

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>Counts errors, the compiler's own included, so that a reader can tell whether its part had one.</summary>
    public int ErrorCount { get; private set; }

    /// <summary>What the stub of a broken problem throws, or null when the problem is sound.</summary>
    public string? Failure
    {
        get
        {
            if (ErrorCount == 0)
                return null;
            return _diagnostics.Find(found => found.Severity == DiagnosticSeverity.Error) is { } first
                ? $"{first.Id}: {first.GetMessage(CultureInfo.InvariantCulture)}"
                : "The problem has errors, or depends on the output of another source generator.";
        }
    }

    /// <summary>The user's code on one line, cut short if it is long.</summary>
    public static string Excerpt(SyntaxNode node, int longest = LongestExcerpt)
    {
        string text =
            string.Join(" ", node.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Replace(" .", ".");
        return text.Length <= longest ? text : text.Substring(0, char.IsLowSurrogate(text[longest]) ? longest - 1 : longest) + "...";
    }

    /// <summary>Gives an action that forgets everything found from now on.</summary>
    public Action Checkpoint()
    {
        (int count, int errors) = (_diagnostics.Count, ErrorCount);
        return () =>
        {
            _diagnostics.RemoveRange(count, _diagnostics.Count - count);
            ErrorCount = errors;
        };
    }

    /// <summary>Notes an error that something else reports, so that one mistake gives one message.</summary>
    public void FailSilently() => ErrorCount++;

    /// <summary>Arguments that are syntax nodes are quoted as excerpts.</summary>
    public void Report(DiagnosticDescriptor rule, Location location, params object[] arguments) =>
        Report(rule, location, other: null, replacement: null, arguments);

    public void Report(DiagnosticDescriptor rule, SyntaxNode node, params object[] arguments) =>
        Report(rule, node.GetLocation(), arguments);

    public void ReportPair(DiagnosticDescriptor rule, SyntaxNode node, SyntaxNode other, params object[] arguments) =>
        Report(rule, node.GetLocation(), other.GetLocation(), replacement: null, arguments);

    public void ReportFixable(DiagnosticDescriptor rule, Location location, string? replacement, params object[] arguments) =>
        Report(rule, location, other: null, replacement, arguments);

    private void Report(DiagnosticDescriptor rule, Location location, Location? other, string? replacement, object[] arguments)
    {
        ImmutableDictionary<string, string?> properties = ImmutableDictionary<string, string?>.Empty;
        List<Location> others = other is null ? [] : [other];
        if (CallsLeadingTo(location) is [_, ..] calls)
        {
            rule = Rules.InHelper(rule, arguments.Length);
            arguments = [.. arguments, string.Join(", then ", calls.Select(call => $"'{Excerpt(call.Site)}'")), calls[0].Term];
            others.AddRange(calls.Select(call => call.Site.GetLocation()));
        }

        _diagnostics.Add(Diagnostic.Create(
            IsInConstraint ? Rules.InConstraint(rule) : rule,
            location,
            others,
            replacement is null ? properties : properties.Add(RuleIds.Replacement, replacement),
            [.. arguments.Select(argument => argument is SyntaxNode node ? Excerpt(node) : argument)]));
        if (rule.DefaultSeverity == DiagnosticSeverity.Error)
            ErrorCount++;
    }

    private List<HelperCall> CallsLeadingTo(Location location)
    {
        List<HelperCall> chain = [];
        HelperCall? call =
            Calls.FindLast(made => made.Helper.SyntaxTree == location.SourceTree && made.Helper.Span.Contains(location.SourceSpan));
        for (; call is not null; call = call.Outer)
            chain.Insert(0, call);
        return chain;
    }
}
