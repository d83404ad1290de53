using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>One comparison that a constraint makes.</summary>
/// <param name="Type">What the user's code compares in.</param>
/// <param name="IsCount">Whether it bounds the count of one whole block.</param>
/// <param name="MayBeSkipped">Whether a run of the constraint may not reach it.</param>
internal sealed record Comparison(string Formula, NumberType Type, bool IsCount, bool MayBeSkipped);

/// <summary>Writes the comparisons of a constraint. The copy states each where the constraint itself would make it.</summary>
internal sealed class Comparisons(TermContext term)
{
    private const string GapAdvice =
        "It allows both less and more, so solve once with < and once with >, and keep the better solution";

    private readonly List<Comparison> _found = [];

    public IReadOnlyList<Comparison> Found => _found;

    private string Builder => $"{term.Slots.Builder}.Constraints";

    /// <summary>Whether an operation compares two numbers.</summary>
    public static bool IsComparison(IBinaryOperation operation) =>
        Relation.Of(operation.OperatorKind) is not null && TypeOf(operation.LeftOperand) is not null
        && TypeOf(operation.RightOperand) is not null && ExpressionLowering.IsArithmetic(operation.OperatorMethod);

    /// <summary>States that a comparison has a given result.</summary>
    public void Require(IBinaryOperation comparison, bool result)
    {
        (IOperation left, IOperation right) = (comparison.LeftOperand, comparison.RightOperand);
        Relation relation = Checked(Relation.Of(comparison.OperatorKind)!, result, comparison);
        NumberType type = NumberTypes.Common([TypeOf(left)!.Value, TypeOf(right)!.Value]);
        if (!term.Dependence.Has(right))
        {
            Write(Lower(left), relation, right, type, comparison);
        }
        else if (!term.Dependence.Has(left) && !left.DeclaresVariable())
        {
            Write(Lower(right), relation.Mirrored, left, type, comparison);
        }
        else
        {
            Polynomial difference = term.Limited(Lower(left).Plus(Lower(right).Times(Coefficient.MinusOne)), comparison.Syntax);
            Write(difference, relation, bound: null, type, comparison);
        }
    }

    /// <summary>States that a number matches a pattern such as <c>&gt;= 2 and &lt;= 5</c>, or that it does not.</summary>
    public void Require(IIsPatternOperation test, bool result)
    {
        Polynomial value = term.Expressions.Lower(test.Value);
        void Bound(BinaryOperatorKind kind, IOperation bound, bool matches) =>
            Write(value, Checked(Relation.Of(kind)!, matches, test), bound, TypeOf(bound)!.Value, test);
        void Match(IPatternOperation pattern, bool matches)
        {
            switch (pattern)
            {
                case INegatedPatternOperation negated:
                    Match(negated.Pattern, !matches);
                    break;
                case IBinaryPatternOperation both when both.OperatorKind == (matches ? BinaryOperatorKind.And : BinaryOperatorKind.Or):
                    Match(both.LeftPattern, matches);
                    Match(both.RightPattern, matches);
                    break;
                case IRelationalPatternOperation relational when TypeOf(relational.Value) is not null:
                    Bound(relational.OperatorKind, relational.Value, matches);
                    break;
                case IConstantPatternOperation constant when TypeOf(constant.Value) is not null:
                    Bound(BinaryOperatorKind.Equals, constant.Value, matches);
                    break;
                default:
                    throw term.Refuse(test.Syntax, pattern is IBinaryPatternOperation ? Advice.Either : Advice.Comparisons);
            }
        }

        Match(test.Pattern, result);
    }

    /// <summary>States that the constraint is false.</summary>
    public void Fail() => term.Script.Add($"{Builder}.Fail();");

    // A bound may be nullable, which lifts the other side too.
    private static NumberType? TypeOf(IOperation side) =>
        side.Type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } lifted
            ? lifted.TypeArguments[0].AsNumber()
            : side.Type.AsNumber();

    private Polynomial Lower(IOperation side) =>
        term.Expressions.Lower(
            side is IConversionOperation { IsImplicit: true } lift && side.Type.AsNumber() is null ? lift.Operand : side);

    private Relation Checked(Relation written, bool result, IOperation whole) =>
        (result ? written : written.Opposite) is { Method: not null } relation ? relation : throw term.Refuse(whole.Syntax, GapAdvice);

    // A bound of null is zero.
    private void Write(Polynomial sum, Relation relation, IOperation? bound, NumberType type, IOperation whole)
    {
        foreach (Leaf leaf in sum.Leaves)
        {
            if (leaf.Kind == LeafKind.Carry)
                throw term.RefuseRunningTotal(
                    whole.Descendants().FirstOrDefault(part => part.Variable()?.Name == leaf.Text)?.Syntax ?? whole.Syntax);
            if (leaf.Slot is { } slot)
                term.Slots.Mention(slot);
        }

        foreach (Product product in sum.Products)
            term.Script.Add($"{Builder}.Add({Notation.Arguments(product)});");
        if (bound is null)
            term.Script.Add($"{Builder}.{relation.Method}<int>(0);");
        else
            term.Leaves.Copy(bound, $"{Builder}.{relation.Method}<{TypeOf(bound)!.Value.Code()}>(", ");");

        string left = string.Join(" ", sum.Products.Select(Notation.Formula)).TrimStart('+', ' ');
        bool isCount = sum.Products is [{ Factors: [{ IsForm: true, IsCount: true }] }];
        _found.Add(new Comparison(
            $"{left} {relation.Symbol} {(bound is null ? "0" : Findings.Excerpt(bound.Syntax))}", type, isCount, term.MayBeSkipped));
    }

    /// <param name="Method">What the copy calls to state it. Null for the one that cannot be stated.</param>
    /// <param name="Signs">The signs that the left side minus the right may have.</param>
    private sealed record Relation(BinaryOperatorKind Kind, string Symbol, string? Method, (bool Less, bool Equal, bool More) Signs)
    {
        private static readonly Relation[] All =
        [
            new(BinaryOperatorKind.LessThan, "<", "Below", (true, false, false)),
            new(BinaryOperatorKind.LessThanOrEqual, "<=", "AtMost", (true, true, false)),
            new(BinaryOperatorKind.Equals, "==", "Exactly", (false, true, false)),
            new(BinaryOperatorKind.GreaterThanOrEqual, ">=", "AtLeast", (false, true, true)),
            new(BinaryOperatorKind.GreaterThan, ">", "Above", (false, false, true)),
            new(BinaryOperatorKind.NotEquals, "!=", null, (true, false, true)),
        ];

        public Relation Opposite => All.First(other => other.Signs == (!Signs.Less, !Signs.Equal, !Signs.More));

        /// <summary>The same with the sides swapped.</summary>
        public Relation Mirrored => All.First(other => other.Signs == (Signs.More, Signs.Equal, Signs.Less));

        public static Relation? Of(BinaryOperatorKind kind) => Array.Find(All, relation => relation.Kind == kind);
    }
}
