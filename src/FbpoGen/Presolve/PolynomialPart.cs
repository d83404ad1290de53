using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// A part of a polynomial that shares no monomial and no limit with the rest, to be maximized. Its coefficients are integers,
/// and its variables are renumbered from 0; <paramref name="Variables"/> gives their numbers in the whole.
/// </summary>
internal sealed record PolynomialPart(int[] Variables, (BigInteger Coefficient, int[] Indices)[] Monomials, SetLimit[] Limits)
{
    // Tiny parts are gathered up to this size, so that there are not too many.
    private const int GatheredSize = 8;

    public int Size => Variables.Length;

    public bool IsQuadratic => Array.TrueForAll(Monomials, monomial => monomial.Indices.Length <= 2);

    public BigInteger Magnitude { get; } = Monomials.Aggregate(
        BigInteger.Zero, (sum, next) => sum + BigInteger.Abs(next.Coefficient));

    /// <summary>No value is above this.</summary>
    public BigInteger Bound { get; } = BoundOf(Variables.Length, Monomials);

    /// <summary>The parts, which leave out the constant and the variables that occur nowhere.</summary>
    public static List<PolynomialPart> Split(Polynomial polynomial, BigInteger scale)
    {
        Monomial[] monomials = [.. polynomial.Monomials.Where(monomial => monomial.Indices.Length > 0)];
        SetLimit[] limits = [.. polynomial.Limits.Nodes.Select(node => node.Limit).Where(limit => limit.Variables.Length > 0)];
        var linkage = new Linkage(
            monomials.Select(monomial => monomial.Indices).Concat(limits.Select(limit => limit.Variables)), GatheredSize);
        List<Monomial>[] monomialsOf = linkage.Divide(monomials, monomial => monomial.Indices[0]);
        List<SetLimit>[] limitsOf = linkage.Divide(limits, limit => limit.Variables[0]);

        Dictionary<int, int> places = linkage.Sets
            .SelectMany(set => set.Select((variable, place) => KeyValuePair.Create(variable, place))).ToDictionary();
        int[] Renumber(int[] variables) => Array.ConvertAll(variables, variable => places[variable]);
        BigInteger Scaled(Monomial monomial) => monomial.Coefficient.Numerator * scale / monomial.Coefficient.Denominator;
        return [.. linkage.Sets.Select((set, part) => new PolynomialPart(
            [.. set],
            [.. monomialsOf[part].Select(monomial => (Scaled(monomial), Renumber(monomial.Indices)))],
            [.. limitsOf[part].Select(limit => limit with { Variables = Renumber(limit.Variables) })]))];
    }

    /// <summary>The part's selection, out of bits that are numbered as its <see cref="Variables"/> are.</summary>
    /// <param name="whole">The bits.</param>
    /// <param name="isFlipped">Whether a variable is 1 where its bit is clear.</param>
    public ulong[] Restrict(ulong[] whole, bool isFlipped = false) =>
        Bits.Where(Size, k => Bits.Get(whole, Variables[k]) != isFlipped);

    /// <summary>Writes a selection to where <see cref="Restrict"/> reads it, and leaves the other bits as they are.</summary>
    public void Expand(ulong[] chosen, ulong[] whole, bool isFlipped = false)
    {
        for (int k = 0; k < Size; k++)
            Bits.Put(whole, Variables[k], Bits.Get(chosen, k) != isFlipped);
    }

    public BigInteger Evaluate(ulong[] chosen) => Monomials
        .Where(monomial => Array.TrueForAll(monomial.Indices, k => Bits.Get(chosen, k)))
        .Aggregate(BigInteger.Zero, (sum, monomial) => sum + monomial.Coefficient);

    /// <summary>Whether a selection has the right length and meets the limits.</summary>
    public bool Allows(ulong[] chosen) => Bits.Fit(chosen, Size) && Array.TrueForAll(Limits, limit => limit.Allows(chosen));

    /// <summary>For each variable, the positions of the sets that hold it.</summary>
    public int[][] Incidence(IEnumerable<int[]> sets)
    {
        ILookup<int, int> lookup = sets.SelectMany((set, position) => set.Select(k => (k, position)))
            .ToLookup(next => next.k, next => next.position);
        return [.. Enumerable.Range(0, Size).Select(k => lookup[k].ToArray())];
    }

    // The better of two bounds: the sum of the positive coefficients, and that with degrees 1 and 2 written in spins, where
    // 4x = 2 + 2s and 4xy = 1 + s + t + st, and each product of spins is at most 1.
    private static BigInteger BoundOf(int size, (BigInteger Coefficient, int[] Indices)[] monomials)
    {
        var fields = new BigInteger[size];
        BigInteger positive = 0, quadrupled = 0;
        foreach ((BigInteger coefficient, int[] indices) in monomials)
        {
            BigInteger gain = BigInteger.Max(coefficient, 0);
            positive += gain;
            quadrupled += indices.Length switch { 1 => 2 * coefficient, 2 => 2 * gain, _ => 4 * gain };
            foreach (int k in indices.Length <= 2 ? indices : [])
                fields[k] += 2 / indices.Length * coefficient;
        }

        return BigInteger.Min(positive, fields.Aggregate(quadrupled, (sum, field) => sum + BigInteger.Abs(field)) >> 2);
    }
}
