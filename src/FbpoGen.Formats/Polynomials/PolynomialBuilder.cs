using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Turns named products into a polynomial and its constraints.</summary>
internal sealed class PolynomialBuilder
{
    private readonly InputFile _file;
    private readonly Block _variables;
    private readonly Dictionary<string, IReadOnlyList<Monomial>> _meanings = new(StringComparer.Ordinal);
    private readonly List<PolynomialConstraint> _constraints = [];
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

    public void Add(Comparison comparison)
    {
        // The constant goes back to the other side, where a reader of a message expects it.
        IReadOnlyList<Monomial> sum = Expand(comparison.Products);
        Rational side = -Exact.Sum(sum.Where(monomial => monomial.Indices is []), monomial => monomial.Coefficient);
        Rational? least = comparison.Relation >= 0 ? (Rational?)side : null, most = comparison.Relation <= 0 ? (Rational?)side : null;
        _constraints.Add(
            new PolynomialConstraint(comparison.Name, _variables, [.. sum.Where(monomial => monomial.Indices is not [])], least, most)
            {
                Phrase = comparison.Phrase,
            });
    }

    public Polynomial Build(List<Product> objective, Sense sense) =>
        _file.Checked(null, () => new Polynomial(_variables, Expand(objective), sense, _constraints));

    private static List<Monomial> Complement(IReadOnlyList<Monomial> sum) =>
        [new Monomial(1), .. sum.Select(monomial => new Monomial(-monomial.Coefficient, monomial.Indices))];
}
