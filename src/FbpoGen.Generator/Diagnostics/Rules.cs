using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Diagnostics;

/// <summary>Every diagnostic. Each message says what is wrong in the user's names, then what to write instead.</summary>
internal static class Rules
{
    private static readonly List<DiagnosticDescriptor> Created = [];

    public static IReadOnlyList<DiagnosticDescriptor> All => Created;

    public static DiagnosticDescriptor TwoFactors { get; } = Error(
        "FBPO001", "Two factors from one block",
        "'{0}' and '{1}' both depend on block '{2}', and multiplying them makes the problem NP-hard. {3}.");

    public static DiagnosticDescriptor NotLinear { get; } = Error(
        "FBPO002", "Not a sum of products",
        "Term '{0}' cannot be solved with '{1}' in it. {2}.");

    public static DiagnosticDescriptor Branch { get; } = Error(
        "FBPO003", "Branch on a selection",
        "Term '{0}' branches on '{1}', which depends on what is chosen. "
        + "To bound how many items are chosen, put [Limit] on the block; to leave items out of a sum, use Where.");

    public static DiagnosticDescriptor DivisionBySelection { get; } = Error(
        "FBPO004", "Division by a selection",
        "Term '{0}' divides by '{1}', which depends on what is chosen. "
        + "For an average, fix the count with [Limit(Exactly = n)] and divide by n.");

    public static DiagnosticDescriptor IntegerDivision { get; } = Error(
        RuleIds.IntegerDivision, "Integer division",
        "'{0}' divides integers, which drops the remainder. Cast '{1}' to {2} first; the solver then divides exactly.");

    public static DiagnosticDescriptor Narrowing { get; } = Error(
        "FBPO006", "Narrowing conversion",
        "'{0}' converts a {1} that depends on what is chosen to {2}, which can round or overflow. "
        + "Remove the cast, or convert each item's value inside the selector.");

    public static DiagnosticDescriptor DependentSelector { get; } = Error(
        "FBPO007", "Selector depends on a selection",
        "A selector over block '{0}' uses '{1}', which depends on what is chosen. {2}.");

    public static DiagnosticDescriptor ChangingVariable { get; } = Error(
        "FBPO008", "Variable changes",
        "Term '{0}' changes '{1}', {2}. The solver runs each selector once per item, so its result must depend on the item alone. "
        + "Use a new local that is set once.");

    public static DiagnosticDescriptor ConcaveSquare { get; } = Error(
        "FBPO009", "Square with the wrong sign",
        "The square of '{0}' is {1} while {2}. That asks for a sum close to a target, which contains subset sum and is NP-hard. "
        + "A square can only be {3} here; to hold a count near a target, use [Limit].");

    public static DiagnosticDescriptor SquareOfUnknownSign { get; } = Error(
        "FBPO010", "Square of unknown sign",
        "The square of '{0}' is scaled by '{1}', whose sign is not known at compile time, and the wrong sign is NP-hard. "
        + "Make it a constant, or write Math.Abs({1}).");

    public static DiagnosticDescriptor WeightedBudget { get; } = Error(
        "FBPO011", "Weighted budget",
        "'{0}' is a budget on a weighted sum. That contains knapsack, which is NP-hard. "
        + "Limit the number of items with [Limit], or charge their cost in a term.");

    public static DiagnosticDescriptor TooComplex { get; } = Error(
        "FBPO012", "Term too complex",
        "Term '{0}' {1}. Split it into several terms, use Repeat, or move what does not depend on a selection into a method.");

    public static DiagnosticDescriptor NotPartial { get; } = Error(
        RuleIds.NotPartial, "Type is not partial",
        "'{0}' is not partial, so Solve cannot be added to '{1}'. Add the 'partial' modifier.");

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
        "No term takes block '{0}', so its choices do not affect the objective. Give a term the parameter '{1}', or remove [Block].",
        DiagnosticSeverity.Warning);

    public static DiagnosticDescriptor OutOfReach { get; } = Create(
        "FBPO027", "Large inputs are out of reach",
        "'{0}' has {1}, so an optimum can be proved only for small blocks, for data of lower rank, or where one block chooses few. "
        + "Use fewer or shorter products, or set a time limit to get a good selection and a proved bound.",
        DiagnosticSeverity.Warning);

    public static DiagnosticDescriptor GeneralSolver { get; } = Create(
        "FBPO028", "Structure depends on the data",
        "'{0}' {1}, so its cost is known only at run time, and '{2}' uses the general solver. "
        + "The answer is just as exact; ToProblem().Explain() estimates the work.", DiagnosticSeverity.Info);

    private static DiagnosticDescriptor Error(string id, string title, string message) =>
        Create(id, title, message, DiagnosticSeverity.Error);

    private static DiagnosticDescriptor Create(string id, string title, string message, DiagnosticSeverity severity)
    {
        Created.Add(new DiagnosticDescriptor(id, title, message, "FbpoGen", severity, isEnabledByDefault: true));
        return Created[Created.Count - 1];
    }
}
