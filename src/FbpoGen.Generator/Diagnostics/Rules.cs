using System.Globalization;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Diagnostics;

/// <summary>Every diagnostic. Each message says what is wrong in the user's names, then what to write instead.</summary>
/// <remarks>A rewrite is offered only if it keeps the optimum. Where there is none, the message says so.</remarks>
internal static class Rules
{
    private static readonly List<DiagnosticDescriptor> Created = [];

    public static IReadOnlyList<DiagnosticDescriptor> All => Created;

    public static DiagnosticDescriptor TwoFactors { get; } = Error(
        "FBPO001", "Two factors from one block",
        "'{0}' and '{1}' both depend on block '{2}', but a product may have only one factor on each block. {3}.");

    public static DiagnosticDescriptor NotLinear { get; } = Error(
        "FBPO002", "Not a sum of products",
        "Term '{0}' cannot be solved with '{1}' in it. {2}.");

    public static DiagnosticDescriptor Branch { get; } = Error(
        "FBPO003", "Branch on a selection",
        "Term '{0}' branches on '{1}', which depends on what is chosen. {2}.");

    public static DiagnosticDescriptor DivisionBySelection { get; } = Error(
        "FBPO004", "Division by a selection",
        "Term '{0}' divides by '{1}', which depends on what is chosen. {2}.");

    public static DiagnosticDescriptor IntegerDivision { get; } = Error(
        RuleIds.IntegerDivision, "Integer division",
        "'{0}' divides integers, and dropping the remainder is not linear. "
        + "Only if you mean the exact quotient, which is another objective, cast '{1}' to {2} first.");

    public static DiagnosticDescriptor Narrowing { get; } = Error(
        "FBPO006", "Narrowing conversion",
        "'{0}' converts a {1} that depends on what is chosen to {2}, which can {3}. {4}.");

    public static DiagnosticDescriptor DependentSelector { get; } = Error(
        "FBPO007", "Selector depends on a selection",
        "'{0}' depends on what is chosen, so it cannot decide which items {1}count, or what they are. {2}.");

    public static DiagnosticDescriptor ChangingVariable { get; } = Error(
        "FBPO008", "Variable changes",
        "Term '{0}' {1}.");

    public static DiagnosticDescriptor ConcaveSquare { get; } = Error(
        "FBPO009", "Square with the wrong sign",
        "The square of '{0}' is {1} while {2}, but a square can only be {3} here. {4}.");

    public static DiagnosticDescriptor SquareOfUnknownSign { get; } = Error(
        "FBPO010", "Square of unknown sign",
        "The square of '{0}' is scaled by '{1}', whose sign is not known at compile time. "
        + "While {2}, the term can be solved only when '{1}' is {3}. If it always is, write '{4}' in its place. "
        + "If not, the square is a penalty, and no general rewrite keeps this model.");

    public static DiagnosticDescriptor WeightedBudget { get; } = Error(
        RuleIds.WeightedBudget, "Weighted budget",
        "'{0}' is a budget on a weighted sum, but a term cannot branch on one, and [Limit] bounds only counts. "
        + "To solve among the selections that meet it, return the comparison from a method that is marked [Constraint].");

    public static DiagnosticDescriptor TooComplex { get; } = Error(
        "FBPO012", "Term too complex",
        "Term '{0}' {1}. Split it into several terms, or move what does not depend on a selection into a method.");

    public static DiagnosticDescriptor NotPartial { get; } = Error(
        RuleIds.NotPartial, "Type is not partial",
        "'{0}' is not partial, so {1}. Add the 'partial' modifier.");

    public static DiagnosticDescriptor UnsupportedType { get; } = Error(
        "FBPO014", "Type cannot be a problem",
        "'{0}' cannot be a problem, because {1}. {2}.");

    public static DiagnosticDescriptor Empty { get; } = Error(
        "FBPO015", "No blocks or no terms",
        "Problem '{0}' has no {1}. {2}.");

    public static DiagnosticDescriptor BlockNotCollection { get; } = Error(
        "FBPO016", "Block is not a collection",
        "'{0}' cannot be a block, because {1}. Use a readable property or field that holds an array, "
        + "a list or another IEnumerable<T>.");

    public static DiagnosticDescriptor UnknownBlock { get; } = Error(
        RuleIds.UnknownBlock, "Parameter matches no block",
        "Parameter '{0}' of term '{1}' {2}. {3}.");

    public static DiagnosticDescriptor ParameterType { get; } = Error(
        RuleIds.ParameterType, "Parameter is not the block's selection",
        "Parameter '{0}' stands for the chosen items of block '{1}', but its type is '{2}'. Make it '{3}'.");

    public static DiagnosticDescriptor TermSignature { get; } = Error(
        "FBPO019", "Method cannot be a term",
        "'{0}' cannot be a term, because {1}. {2}.");

    public static DiagnosticDescriptor BadArgument { get; } = Error(
        "FBPO020", "Bad attribute argument",
        "'{0}' {1}. {2}.");

    public static DiagnosticDescriptor NameClash { get; } = Error(
        "FBPO021", "Name clash",
        "The name '{0}' clashes with {1}. {2}.");

    public static DiagnosticDescriptor Inaccessible { get; } = Error(
        "FBPO022", "Type is not accessible",
        "'{0}' {1}. {2}.");

    public static DiagnosticDescriptor Misplaced { get; } = Error(
        "FBPO023", "Attribute would be ignored",
        "{0} on '{1}' would be ignored, because {2}. {3}.");

    public static DiagnosticDescriptor UsesGeneratedCode { get; } = Error(
        "FBPO024", "Problem uses generated code",
        "'{0}' depends on the output of a source generator, which no other generator can see. "
        + "Put it behind a method or type that you write.");

    public static DiagnosticDescriptor UnusedSelection { get; } = Create(
        RuleIds.UnusedSelection, "Selection is not used",
        "Term '{0}' never uses '{1}'{2}. {3}.", DiagnosticSeverity.Warning);

    public static DiagnosticDescriptor UnusedBlock { get; } = Create(
        "FBPO026", "Block is in no term",
        "No term takes block '{0}', so its choices do not affect the objective. If they should, give a term the parameter '{1}'.",
        DiagnosticSeverity.Warning);

    public static DiagnosticDescriptor OutOfReach { get; } = Create(
        "FBPO027", "Large inputs are out of reach",
        "'{0}' has {1}, so an optimum can be proved only for small blocks, for data of lower rank, or where one block chooses few. "
        + "Otherwise, set a time limit to get a good selection and a proved bound.",
        DiagnosticSeverity.Warning);

    public static DiagnosticDescriptor GeneralSolver { get; } = Create(
        "FBPO028", "Structure depends on the data",
        "'{0}' {1}, so its cost is known only at run time, and '{2}' uses the general solver. "
        + "The answer is just as exact; ToProblem().Explain() estimates the work.", DiagnosticSeverity.Info);

    /// <summary>The rule with one more sentence, whose two arguments are the calls that lead to a helper, and the term.</summary>
    public static DiagnosticDescriptor InHelper(DiagnosticDescriptor rule, int arguments) => new(
        rule.Id, rule.Title, $"{rule.MessageFormat} Term '{{{arguments + 1}}}' gets here through {{{arguments}}}.", rule.Category,
        rule.DefaultSeverity, rule.IsEnabledByDefault, helpLinkUri: rule.HelpLinkUri);

    /// <summary>The rule as it reads for a constraint.</summary>
    public static DiagnosticDescriptor InConstraint(DiagnosticDescriptor rule)
    {
        string message = rule.MessageFormat.ToString(CultureInfo.InvariantCulture)
            .Replace("Term '", "Constraint '").Replace("term '", "constraint '").Replace("be a term", "be a constraint");
        return new(
            rule.Id, rule.Title, message, rule.Category, rule.DefaultSeverity, rule.IsEnabledByDefault, helpLinkUri: rule.HelpLinkUri);
    }

    private static DiagnosticDescriptor Error(string id, string title, string message) =>
        Create(id, title, message, DiagnosticSeverity.Error);

    private static DiagnosticDescriptor Create(string id, string title, string message, DiagnosticSeverity severity)
    {
        var rule = new DiagnosticDescriptor(
            id, title, message, "FbpoGen", severity, isEnabledByDefault: true, helpLinkUri: HelpLinks.Of(id));
        Created.Add(rule);
        return rule;
    }
}
