using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// What to write instead. Each rewrite here has the same optimum as the original, and a test applies it to make sure.
/// </summary>
internal static class Advice
{
    public const string None = "No general rewrite keeps this model";

    public const string Queries = "A query over a selection may have the clauses from, where, let and select, without types";

    public const string Vectors =
        "The sum of vectors over a selection can be used only in SquaredLength, or in Dot with another such sum";

    public const string Comparisons =
        "A constraint returns comparisons of what a term could return, joined by &&. It may also say 'if (comparison) return false;'";

    public const string Either = "All comparisons that depend on a selection must hold together. For a choice between them, "
        + "solve once with each, and keep the best solution. For 'a only with b', compare their counts, as in 'countOfA <= countOfB'";

    private const string AllowList =
        "A term may take Sum, SignedSum and Count of a selection, after any Where and Select, and combine them with +, - and *";

    public static string FixCount(TermContext term, int block) =>
        $"Put [Limit(Exactly = nameof(N))] on '{term.Block(block).Member.Name}', which makes its count a constant. "
        + "Then solve once for each N that you allow, and keep the best solution";

    /// <summary>Null unless the code depends on a selection only through one block's count.</summary>
    public static string? FixCount(TermContext term, IOperation code) =>
        FixedCounts.OnlyCounted(term, code) is { } block && !term.Block(block).HasFixedCount ? FixCount(term, block) : null;

    /// <summary>For a division by what depends on a selection, anywhere but in a ratio.</summary>
    public static string ForDivisor(TermContext term, IOperation divisor) => term.IsConstraint
        ? "If it is always positive, multiply both sides of the comparison by it"
        : FixCount(term, divisor) ?? "A ratio can be solved only as the whole objective: one term, whose one return is the division";

    /// <summary>For a part of a constraint's result that is no comparison.</summary>
    public static string ForCondition(TermContext term, IOperation condition) => condition switch
    {
        IInvocationOperation { TargetMethod.Name: "Any" or "All" or "Contains" } call when !term.Calls.IsHelper(call) =>
            call.Instance.IsSelection() || call.Arguments.FirstOrDefault()?.AsWritten().IsSelection() == true
                ? "Compare a count instead, as in 'Count(item => ...) >= 1' for some, and 'Count(item => ...) == 0' for none"
                : "To compare for each element, use [Constraint(Repeat = n)], or a loop with 'if (comparison) return false;'",
        IInvocationOperation call when term.Calls.IsHelper(call) => "A constraint may need a helper to be true, but not to be false",
        _ => Comparisons,
    };

    public static string For(TermContext term, IOperation operation) => operation switch
    {
        IInvocationOperation { TargetMethod: { Name: "Max" or "Min" or "Abs" } method } call
            when method.ContainingType.Is("System", "Math") || method.ContainingType.AsNumber() is not null => ForExtreme(term, call),
        { Type: not null } when FixCount(term, operation) is { } advice => advice,
        IInvocationOperation call => ForCall(term, call),
        IAnonymousFunctionOperation or IDelegateCreationOperation =>
            "A delegate could be changed or passed on, so write it as a local function",
        IMemberReferenceOperation member when SelectionReader.IsVector(member.Instance?.Type) => Vectors,
        _ => AllowList,
    };

    // The best of max(a, b) + r is the better of the best of a + r and the best of b + r.
    private static string ForExtreme(TermContext term, IInvocationOperation call)
    {
        int wanted = (call.TargetMethod.Name == "Min" ? -1 : 1) * (term.Outline.Minimize ? -1 : 1);
        int? direction = Direction(term, call) * wanted;
        if (direction != 1)
            return FixCount(term, call) ?? (direction is null ? AllowList : $"Here it caps what a sum can gain or lose. {None}");

        string[] sides = [.. call.Arguments.Select(argument => Findings.Excerpt(argument.Value.Syntax, int.MaxValue))];
        string other = sides.ElementAtOrDefault(1) ?? $"-({sides[0]})";
        return $"Solve once with '{sides[0]}' in its place and once with '{other}', and keep the better solution";
    }

    // Where the objective is a constant times the operation, plus the rest, this is the sign of that constant. Otherwise null.
    private static int? Direction(TermContext term, IOperation operation)
    {
        bool occursOnce = term.Frame.Caller is null && term.Loops.Count == 0 && term.Declared.Model.Repeat is null;
        int? direction = occursOnce ? 1 : null;
        for (IOperation part = operation; direction is not null && part.Parent is not IReturnOperation; part = part.Parent!)
        {
            IOperation? other = part.Parent?.ChildOperations.FirstOrDefault(sibling => sibling != part);
            int? scale = other is null || term.Dependence.Has(other) ? null : Signs.Of(other);
            direction *= part.Parent switch
            {
                IConversionOperation { IsImplicit: true } or IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } => 1,
                IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus } => -1,
                IBinaryOperation { OperatorKind: BinaryOperatorKind.Subtract } difference => difference.LeftOperand == part ? 1 : -1,
                IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply } => scale,
                IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } quotient when quotient.LeftOperand == part => scale,
                _ => null,
            };
        }

        return direction;
    }

    private static string ForCall(TermContext term, IInvocationOperation call)
    {
        bool isOnSelection = call.IsLinq() && call.Arguments is [var source, ..] && term.Dependence.Has(source);
        return call.TargetMethod.Name switch
        {
            "Average" when isOnSelection && term.IsConstraint => "Compare the Sum with the bound times the Count instead",
            "Average" when isOnSelection && FixedCounts.WholeBlock(term.Frame, call.Arguments[0]) is { } block
                && !term.Block(block).HasFixedCount =>
                FixCount(term, block),
            "Average" when isOnSelection => "An average is a ratio, which can be solved only as the whole objective, "
                + "written as Sum divided by Count",
            "Max" or "Min" or "MaxBy" or "MinBy" when isOnSelection => $"An extreme is not a sum over the chosen items. {None}",
            "Where" or "Select" when isOnSelection && call.QueryStep() is null =>
                "An item's position among the chosen depends on the other choices, so a lambda takes no index",
            "Sum" when isOnSelection && call.Type.AsNumber() is null =>
                "Its selector may give null. LINQ counts that as 0, so add '?? 0' to the selector",
            "Pow" => "The only power that a term may take of a sum is the constant 2",
            _ when call.TargetMethod.MethodKind == MethodKind.DelegateInvoke =>
                "The solver cannot see what a delegate does, so call a method or a local function",
            _ when call.IsLinq() || call.IsOwn() || call.TargetMethod.ContainingNamespace.Name == "System" => AllowList,
            _ => $"The solver can read only helpers whose source is in this project, and '{call.TargetMethod.Name}' is not",
        };
    }
}
