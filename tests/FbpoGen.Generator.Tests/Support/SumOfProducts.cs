using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Generator.Tests.Support;

/// <summary>The base of the classes that <see cref="SumOfProducts"/> writes.</summary>
public abstract class StockedProblem
{
    public Stock[] Stocks { get; set; } = [];

    public abstract (SolveResult Solution, Selection<Lot>[] Chosen) Solved(SolveOptions options);

    public abstract Problem AtRunTime();
}

/// <summary>
/// A random objective with a fixed structure. It can write itself as a class, and evaluate itself with no help from one.
/// </summary>
internal sealed class SumOfProducts
{
    private readonly (int Above, int Below, Sum?[] Sums)[] _products;

    // For each block: 0 for no limit, 1 for an overall one, and 2 for one per group as well.
    private readonly int[] _limits;

    public SumOfProducts(Random random)
    {
        (Type, Sense) = (((string[])["long", "decimal", "double"])[random.Next(3)], (Sense)random.Next(2));
        _limits = [.. Enumerable.Range(0, random.Next(5) switch { 0 => 3, 1 => random.Next(1, 5), _ => 2 })
            .Select(_ => Math.Max(0, random.Next(-2, 3)))];
        int[] signs = Array.ConvertAll(_limits, _ => random.Next(5));

        // Complementing both blocks changes nothing in these, unless items are fixed.
        bool isSymmetric = Blocks == 2 && random.Next(5) == 0;
        _limits = isSymmetric ? [0, 0] : _limits;
        Sum? NextSum(int block, int product) => isSymmetric ? new Sum(product, IsSigned: true, Shift: 0)
            : random.Next(5) == 0 ? null
            : new Sum(
                random.Next(4) == 0 ? random.Next(Lots.Columns) : product,
                IsSigned: signs[block] == 0 || (signs[block] == 1 && random.Next(2) == 0),
                Shift: random.Next(4) == 0 ? random.Next(-9, 10) : 0);
        (int, int, Sum?[]) NextProduct(int product)
        {
            // A quotient of constants alone would be rounded, as it is in the user's own code.
            Sum?[] sums = [.. _limits.Select((_, block) => NextSum(block, product))];
            bool isDivided = Type != "long" && sums.Any(sum => sum is not null) && random.Next(5) == 0;
            return (random.Next(3) == 0 ? random.Next(-3, 4) : 1, isDivided ? 3 : 1, sums);
        }

        _products = [.. Enumerable.Range(0, random.Next(2, Lots.Columns + 1)).Select(NextProduct)];
        _products[0].Sums[0] ??= new Sum(0, IsSigned: false, Shift: 0);
    }

    public string Type { get; }

    public Sense Sense { get; }

    public int Blocks => _limits.Length;

    public int Degree => _products.Max(product => product.Sums.Count(sum => sum is not null));

    public string Source(string name)
    {
        string Each(Func<int, string> write, string separator = ", ") =>
            string.Join(separator, Enumerable.Range(0, Blocks).Select(write));
        string request = $"Require({Each(j => $"Stocks[{j}].Required")}).Forbid({Each(j => $"Stocks[{j}].Forbidden")})";
        string Term((int Above, int Below, Sum?[] Sums) product, int t) =>
            $"[Term] static {Type} T{t}({Each(j => $"Selection<Lot> b{j}")}) => ({Type})({product.Above})"
            + string.Concat(product.Sums.Select((sum, j) => sum is null ? "" : $" * {sum.Source(j, Type)}"))
            + (product.Below == 1 ? ";" : $" / {product.Below};");
        return $$"""
            [FactorizedProblem(Sense.{{Sense}})]
            public sealed partial class {{name}} : StockedProblem
            {
                {{Each(BlockSource, "\n    ")}}
                {{string.Join("\n    ", _products.Select(Term))}}
                public override FbpoGen.Modeling.Problem AtRunTime() => {{request}}.ToProblem();
                public override (SolveResult, Selection<Lot>[]) Solved(SolveOptions options)
                {
                    var best = {{request}}.Solve(options);
                    return (best, [{{Each(j => $"best.B{j}")}}]);
                }
            }
            """;
    }

    public Rational ValueAt(Stock[] stocks, IReadOnlyList<int>[] chosen) =>
        Best([.. stocks.Select((stock, j) => new[] { Factors(j, stock, chosen[j]) })], 0, Coefficients());

    public bool Allows(int block, Stock stock, IReadOnlyList<int> chosen)
    {
        static bool Within(int count, int least, int most) => count >= least && count <= most;
        bool IsChosen(Lot lot) => chosen.Contains(lot.Id);
        return stock.Required.All(IsChosen) && !stock.Forbidden.Any(IsChosen)
            && (_limits[block] < 1 || Within(chosen.Count, stock.Least, stock.Most))
            && (_limits[block] < 2
                || stock.Lots.GroupBy(lot => lot.Group).All(group => Within(group.Count(IsChosen), stock.LeastEach, stock.MostEach)));
    }

    /// <summary>By brute force. Null when no selection is allowed.</summary>
    public Rational? Optimum(Stock[] stocks)
    {
        Rational[][] Choices(Stock stock, int block) =>
        [
            .. from bits in Enumerable.Range(0, 1 << stock.Lots.Length)
               let chosen = Enumerable.Range(0, stock.Lots.Length).Where(k => (bits >> k & 1) == 1).ToArray()
               where Allows(block, stock, chosen)
               select Factors(block, stock, chosen),
        ];
        Rational[][][] choices = [.. stocks.Select(Choices)];
        return choices.Any(block => block.Length == 0) ? default(Rational?) : Best(choices, 0, Coefficients());
    }

    private Rational[] Coefficients() => Array.ConvertAll(_products, product => new Rational(product.Above, product.Below));

    private Rational[] Factors(int block, Stock stock, IReadOnlyList<int> chosen) =>
        Array.ConvertAll(_products, product => product.Sums[block]?.ValueAt(stock, chosen) ?? Rational.One);

    private Rational Best(Rational[][][] choices, int block, Rational[] products)
    {
        if (block == choices.Length)
            return products.Aggregate((sum, product) => sum + product).CanonicalForm;
        IEnumerable<Rational> values =
            choices[block].Select(factors => Best(choices, block + 1, [.. products.Zip(factors, (left, right) => left * right)]));
        return Sense == Sense.Maximize ? values.Max() : values.Min();
    }

    private string BlockSource(int j)
    {
        string[] limits =
        [
            $", Limit(AtLeast = nameof(Least{j}), AtMost = nameof(Most{j}))",
            $", Limit(AtLeast = nameof(LeastEach{j}), AtMost = nameof(MostEach{j}), Per = nameof(Lot.Group))",
        ];
        string[] counts = [nameof(Stock.Least), nameof(Stock.Most), nameof(Stock.LeastEach), nameof(Stock.MostEach)];
        return $"[Block(Key = nameof(Lot.Id)){string.Concat(limits[.._limits[j]])}] public Lot[] B{j} => Stocks[{j}].Lots;"
            + string.Concat(counts.Select(count => $" public int {count}{j} => Stocks[{j}].{count};"));
    }

    private sealed record Sum(int Column, bool IsSigned, int Shift)
    {
        public string Source(int block, string type)
        {
            string sum = $"b{block}.{(IsSigned ? "SignedSum" : "Sum")}(i => i.{char.ToUpperInvariant(type[0])}{type[1..]}s[{Column}])";
            return Shift == 0 ? sum : FormattableString.Invariant($"({sum} + {Shift})");
        }

        public Rational ValueAt(Stock stock, IReadOnlyList<int> chosen) => stock.Lots.Aggregate(
            new Rational(Shift),
            (sum, lot) => (sum + (chosen.Contains(lot.Id) ? 1 : IsSigned ? -1 : 0) * lot.Exact[Column]).CanonicalForm);
    }
}
