using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Lowering;

/// <summary>A square may be added when maximizing, and subtracted when minimizing.</summary>
internal static class SquareChecks
{
    public static void Check(TermContext term, Polynomial value)
    {
        (int allowed, string sense) = term.Outline.Minimize ? (-1, "minimizing") : (1, "maximizing");
        HashSet<SyntaxNode> reported = [];
        foreach (Product product in value.Products)
        {
            Leaf? unknown = product.Coefficient.OfUnknownSign;
            bool hasWrongSign = product.Coefficient.Sign == -allowed;
            bool isKnownToBeRight = unknown is null && !hasWrongSign;
            if (product.Square is not { } square || isKnownToBeRight)
                continue;

            // Multiplying out can put one square in several products.
            if (!reported.Add(square))
                continue;

            Factor factor = product.Factors[0];
            if (unknown is not null)
            {
                // The guard keeps the value or throws, so it cannot turn a penalty into a reward as Math.Abs would.
                (string range, string comparison) = hasWrongSign ? ("zero or less", "<=") : ("zero or more", ">=");
                string guard = $"({unknown.Text} {comparison} 0 ? {unknown.Text} : throw new System.InvalidOperationException())";
                term.Findings.Report(Rules.SquareOfUnknownSign, square, Notation.Formula(factor), unknown.Text, sense, range, guard);
                continue;
            }

            (string found, string wanted) = term.Outline.Minimize ? ("added", "subtracted") : ("subtracted", "added");
            string advice = factor.IsCount
                ? Advice.FixCount(term, factor.Blocks[0])
                : $"This one asks for a sum close to a target, which in general contains subset sum. {Advice.None}";
            term.Findings.Report(Rules.ConcaveSquare, square, Notation.Formula(factor), found, sense, wanted, advice);
        }
    }
}
