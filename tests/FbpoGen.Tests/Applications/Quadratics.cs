using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Presolve;
using Rationals;

namespace FbpoGen.Tests.Applications;

/// <summary>Quadratic parts of a few shapes, and their values by brute force.</summary>
internal static class Quadratics
{
    public static PolynomialPart Part(int size, IEnumerable<Monomial> monomials) => new(
        [.. Enumerable.Range(0, size)],
        [.. new Polynomial(new Block("x", size), monomials).Monomials.Select(next => (next.Coefficient.Numerator, next.Indices))],
        []);

    public static IEnumerable<Monomial> Cut(IEnumerable<(int From, int To, int Weight)> edges) =>
        edges.SelectMany(edge =>
            new Monomial[] { new(edge.Weight, edge.From), new(edge.Weight, edge.To), new(-2 * edge.Weight, edge.From, edge.To) });

    public static IEnumerable<(int From, int To, int Weight)> Clique(int first, int size, Func<int> weight) =>
        from a in Enumerable.Range(first, size) from b in Enumerable.Range(first, a - first) select (a, b, weight());

    /// <summary>By the seed: a cut or a QUBO, sparse or dense, with weights that are alike, varied, or too wide for doubles.</summary>
    public static PolynomialPart Random(int seed, int size)
    {
        var random = new Random(seed);
        double density = new[] { 0.15, 0.3, 0.6, 1 }[seed / 2 % 4];
        BigInteger Weight() => (seed / 8 % 4) switch
        {
            0 => 6,
            1 => 2 * random.Next(2) - 1,
            2 => random.Next(-20, 21),
            _ => (random.Next(-3, 4) * (BigInteger.One << 90)) + random.Next(-9, 10),
        };
        List<Monomial> monomials = [];
        foreach ((int a, int b, _) in Clique(0, size, () => 0).Where(_ => random.NextDouble() < density))
        {
            Rational weight = Weight();
            monomials.AddRange(
                seed % 2 == 0 ? [new(weight, a), new(weight, b), new(-2 * weight, a, b)] : [new(-weight, a, b), new(Weight(), a)]);
        }

        return Part(size, monomials);
    }

    public static IEnumerable<ulong[]> Selections(int size) => Enumerable.Range(0, 1 << size).Select(mask => new[] { (ulong)mask });

    public static BigInteger Best(PolynomialPart part) => Selections(part.Size).Where(part.Allows).Max(part.Evaluate);

    public static Polynomial ToPolynomial(PolynomialPart part) =>
        new(new Block("x", part.Size), part.Monomials.Select(next => new Monomial(next.Coefficient, next.Indices)));
}
