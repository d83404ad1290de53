using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Model;

/// <summary>The names that generated code declares, and how it spells the user's.</summary>
internal static class Names
{
    public const string Solution = "Solution";
    public const string Request = "SolveRequest";
    public const string TermValues = "TermValues";
    public const string Slacks = "Slacks";
    public const string SlackValues = "SlackValues";
    public const string Build = "__Build";
    public const string Assess = "__Assess";

    /// <summary>The namespace of what only generated code calls.</summary>
    public const string Support = "global::FbpoGen.CompilerServices";

    /// <summary>The namespace of the specialized solvers and their kernels.</summary>
    public const string SolverNamespace = "FbpoGen.Generated";

    private static readonly string[] OnObject =
        ["Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "ReferenceEquals"];

    public static IReadOnlyList<string> OnProblem { get; } =
        ["Solve", "SolveAsync", "Evaluate", "ToProblem", "Require", "Forbid", "StartFrom", Solution, Request, Build];

    /// <summary>
    /// Members that a problem gets only if the name means nothing else there, since code may have used it for its own.
    /// </summary>
    public static IReadOnlyList<string> Yielding { get; } = ["Assess", "StartFromKeys", "SolveTop", "WhyNot", Assess];

    public static IReadOnlyList<string> OnSolution { get; } =
    [
        "Value", "Bound", "ExactValue", "ExactBound", "Gap", "Status", "StopReason", "Statistics", "Terms", "RoundValue",
        "RoundBound", Solution, TermValues, .. OnObject,
    ];

    public static IReadOnlyList<string> OnTermValues { get; } = [TermValues, "__shares", .. OnObject];

    public static IReadOnlyList<string> OnSlackValues { get; } = [SlackValues, "__slacks", .. OnObject];

    public static string Copy(string term) => "__Add" + term;

    public static string Solver(TypeScope problem) => problem.Name + "Solver";

    public static string DirectSolver(TypeScope problem) => problem.Name + "DirectSolver";

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>Drops a leading underscore, if what is left is still a name.</summary>
    public static string Bare(string name) =>
        name.Length > 1 && name[0] == '_' && SyntaxFacts.IsIdentifierStartCharacter(name[1]) ? name.Substring(1) : name;

    public static bool Match(string left, string right) => string.Equals(Bare(left), Bare(right), StringComparison.OrdinalIgnoreCase);

    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name.Substring(1);

    public static string Pascal(string name) => char.ToUpperInvariant(name[0]) + name.Substring(1);

    /// <summary>The name, with underscores added until it is none of those taken.</summary>
    public static string Unused(string name, IEnumerable<string> taken) => taken.Contains(name) ? Unused(name + "_", taken) : name;
}
