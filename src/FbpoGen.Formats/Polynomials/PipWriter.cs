using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>
/// Writes PIP with the same optimum. A problem stays factorized: each factor becomes a variable that an equation defines.
/// </summary>
internal sealed class PipWriter(TextWriter output)
{
    // SCIP limits the length of a line.
    private const int ItemsPerLine = 8;

    private int _rows;

    public void Write(Problem problem)
    {
        if (problem.Denominator is not null)
            throw new UnsuitableInputException("The objective is a ratio, which only a .json file can hold.");
        Dictionary<Block, int> numbers = problem.Blocks.Select((block, j) => (block, j + 1)).ToDictionary();
        Dictionary<Factor, string> names = problem.Terms.Concat(problem.Constraints.SelectMany(constraint => constraint.Terms))
            .SelectMany(term => term.Factors).Distinct().Select((factor, k) => (factor, $"f{k + 1}")).ToDictionary();
        foreach (Block block in problem.Blocks)
            output.WriteLine($"\\ x{numbers[block]}_k is 1 when item k of block {Excerpt.Quote(block.Name)} is chosen.");

        bool hasValue = WriteObjective(problem.Sense, SumOf(problem.Terms));
        List<string> bounds = [];
        foreach ((Factor factor, string name) in names)
        {
            int step = factor.Block.Domain == Domain.Spin ? 2 : 1;
            Rational atZero = factor.Evaluate(Bits.Empty(factor.Block.Size));
            WriteRow([(1, name), .. factor.Weights.Select((weight, k) => (-step * weight, Name(factor.Block, k)))], "=", atZero);
            (BigInteger negative, BigInteger positive) = factor.Weights.Numerators.SignedTotals();
            Rational unit = Exact.Ratio(step, factor.Weights.Denominator);
            bounds.Add($" {Exact.Floor(atZero + unit * negative)} <= {name} <= {-Exact.Floor(-atZero - unit * positive)}");
        }

        foreach (Block block in problem.Blocks)
        {
            foreach (PolynomialConstraint limit in Relations.Of(SetLimit.Of(block, first: 0), block))
                WriteRows(limit, Products(limit.Monomials, k => Name(block, k)));
        }

        foreach (Constraint constraint in problem.Constraints)
        {
            output.WriteLine($"\\ Constraint {Excerpt.Quote(constraint.Name)}");
            WriteRows(constraint, SumOf(constraint.Terms));
        }

        WriteEnd(hasValue, bounds, problem.Blocks.SelectMany(block => Enumerable.Range(0, block.Size).Select(k => Name(block, k))));

        string Name(Block block, int index) => $"x{numbers[block]}_{index}";
        List<(Rational, string)> SumOf(IEnumerable<Term> terms) => [.. terms.Select(term => (term.Coefficient, ProductOf(term)))];
        string ProductOf(Term term) =>
            term.IsSquare ? $"{names[term.Factors[0]]}^2" : string.Join(' ', term.Factors.Select(factor => names[factor]));
    }

    public void Write(Polynomial polynomial)
    {
        bool hasValue = WriteObjective(polynomial.Sense, Products(polynomial.Monomials, Name));
        foreach (PolynomialConstraint constraint in Relations.Of(polynomial))
            WriteRows(constraint, Products(constraint.Monomials, Name));
        WriteEnd(hasValue, [], Enumerable.Range(0, polynomial.Variables.Size).Select(Name));

        static string Name(int index) => $"x{index + 1}";
    }

    private static List<(Rational, string)> Products(IEnumerable<Monomial> monomials, Func<int, string> nameOf) =>
        [.. monomials.Select(next => (next.Coefficient, string.Join(' ', next.Indices.Select(nameOf))))];

    // An objective with a coefficient such as 1/3 goes through a variable, because only an equation can be scaled.
    private bool WriteObjective(Sense sense, List<(Rational Coefficient, string Product)> sum)
    {
        bool needsValue = !Decimals.ScaleFor(sum.Select(term => term.Coefficient)).IsOne;
        output.Write(sense == Sense.Maximize ? "Maximize\n obj:" : "Minimize\n obj:");
        List<(Rational, string)> products = sum.FindAll(term => term.Product != "");
        Rational constant = Exact.Sum(sum.Where(term => term.Product == ""), term => term.Coefficient);
        WriteSum(needsValue ? [(1, "value")] : [.. products, (constant, "")], 1);
        output.WriteLine("\nSubject to");
        if (needsValue)
            WriteRow([(-1, "value"), .. products], "=", -constant);
        return needsValue;
    }

    private void WriteRows(IConstraint constraint, List<(Rational Coefficient, string Product)> sum)
    {
        Rational constant = Exact.Sum(sum.Where(term => term.Product == ""), term => term.Coefficient);
        foreach ((string relation, Rational side) in Relations.Of(constraint))
            WriteRow(sum.FindAll(term => term.Product != ""), relation, side - constant);
    }

    private void WriteRow(List<(Rational Coefficient, string Product)> sum, string relation, Rational side)
    {
        BigInteger scale = Decimals.ScaleFor(sum.Select(term => term.Coefficient).Append(side));
        output.Write($" c{++_rows}:");
        WriteSum(sum, scale);
        output.WriteLine($" {relation} {Decimals.Plain(side * scale)}");
    }

    private void WriteSum(List<(Rational Coefficient, string Product)> sum, BigInteger scale) => WriteWrapped(sum
        .Where(term => !term.Coefficient.IsZero)
        .Select(term => $"{Decimals.Signed(term.Coefficient * scale)} {term.Product}".TrimEnd())
        .DefaultIfEmpty("0"));

    private void WriteWrapped(IEnumerable<string> items)
    {
        string margin = " ";
        foreach (string[] line in items.Chunk(ItemsPerLine))
        {
            output.Write(margin + string.Join(' ', line));
            margin = "\n  ";
        }
    }

    private void WriteEnd(bool hasValue, List<string> bounds, IEnumerable<string> binaries)
    {
        output.WriteLine(hasValue ? "Bounds\n value free" : "Bounds");
        bounds.ForEach(output.WriteLine);

        // SCIP refuses a binary variable that it has not met before.
        foreach (string name in binaries)
            output.WriteLine($" 0 <= {name} <= 1");
        output.WriteLine("Binary");
        WriteWrapped(binaries);
        output.WriteLine("\nEnd");
    }
}
