using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Turns named products into a polynomial, and the constraints that count variables into its limits.</summary>
internal sealed class PolynomialBuilder
{
    private readonly InputFile _file;
    private readonly Block _variables;
    private readonly Dictionary<string, IReadOnlyList<Monomial>> _meanings = new(StringComparer.Ordinal);
    private readonly List<SetLimit> _limits = [];
    private double _addedProducts;

    public PolynomialBuilder(InputFile file, IReadOnlyList<string> binaries)
    {
        (_file, _variables) = (file, new Block("x", binaries.Count) { Labels = binaries });
        for (int k = 0; k < binaries.Count; k++)
            _meanings[binaries[k]] = [new Monomial(1, k)];
    }

    public bool Knows(string name) => _meanings.ContainsKey(name);

    /// <summary>Lets a name stand for a polynomial in the binary variables.</summary>
    public void Define(string name, IReadOnlyList<Monomial> meaning) => _meanings[name] = meaning;

    public IReadOnlyList<Monomial> Expand(List<Product> products)
    {
        List<(Rational Coefficient, List<IReadOnlyList<Monomial>> Sums)> parts = products.ConvertAll(product =>
            (product.Coefficient, product.Literals.ConvertAll(
                literal => literal.IsNegated ? Complement(_meanings[literal.Name]) : _meanings[literal.Name])));
        _addedProducts += parts.Sum(part => part.Sums.Aggregate(1.0, (count, sum) => count * Math.Max(1, sum.Count)) - 1);
        return _addedProducts > InputLimits.Products
            ? throw _file.Error($"Multiplied out, the file is over the limit of {InputLimits.Products:N0} products.")
            : new Polynomial(_variables, parts.SelectMany(part => Expansion.Multiply(part.Coefficient, part.Sums))).Monomials;
    }

    public void AddLimit(Constraint constraint)
    {
        IReadOnlyList<Monomial> sum = Expand(constraint.Products);
        Monomial[] counted = [.. sum.Where(monomial => monomial.Indices.Length > 0)];
        Rational weight = counted is [var first, ..] ? first.Coefficient : 1;
        string? fault = counted.Any(monomial => monomial.Indices.Length > 1) ? "it multiplies variables"
            : counted.Any(monomial => monomial.Coefficient != weight) ? "its coefficients differ"
            : null;
        if (fault is not null)
            throw _file.ErrorAt(constraint.Offset,
                $"Only constraints that count variables are supported, and {constraint.Name} is not one: {fault}.");

        Rational count = -(sum.FirstOrDefault(monomial => monomial.Indices.Length == 0)?.Coefficient ?? 0) / weight;
        int relation = constraint.Relation * weight.Sign;
        BigInteger least = relation >= 0 ? -Exact.Floor(-count) : 0, most = relation <= 0 ? Exact.Floor(count) : int.MaxValue;
        _limits.Add(new SetLimit(
            [.. counted.Select(monomial => monomial.Indices[0]).Order()],
            (int)BigInteger.Clamp(least, 0, int.MaxValue),
            (int)BigInteger.Clamp(most, -1, int.MaxValue),
            constraint.Name));
    }

    public Polynomial Build(List<Product> objective, Sense sense) =>
        _file.Checked(null, () => new Polynomial(_variables, Expand(objective), sense, _limits));

    private static List<Monomial> Complement(IReadOnlyList<Monomial> sum) =>
        [new Monomial(1), .. sum.Select(monomial => new Monomial(-monomial.Coefficient, monomial.Indices))];
}
