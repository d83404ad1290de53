using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>
/// Rewrites products that are far larger than their sum, as those of (t − s)² are when t and s share an offset. Rounding errors go by
/// the size of the terms, so no bound could tell such selections apart. Over nearly orthogonal forms, the same sum has no large terms.
/// </summary>
internal static class Cancellation
{
    // A sum has cancelled when it is this many binary places below its terms. That must be so for most of a sample.
    private const int LostBits = 10, Samples = 16, Most = 12;

    // The most products that the rewritten sum may have, before they are merged.
    private const int MostProducts = 4096;

    /// <summary>Terms with the same sum, or null if no products cancel.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static List<DraftTerm>? Remove(List<DraftTerm> terms, StopSignal stop)
    {
        if (!terms.Exists(IsLargeProduct))
            return null;
        List<DraftTerm> result = [];
        bool isRewritten = false;
        foreach (List<DraftTerm> group in DraftTerm.ByBlocks(terms))
        {
            DraftTerm[] products = [.. group];
            List<DraftTerm>? rewritten = Cancel(products) ? Rewrite(products, stop) : null;
            isRewritten |= rewritten is not null;
            result.AddRange(rewritten ?? group);
        }

        return isRewritten ? result : null;
    }

    // Small whole numbers cancel by chance, and lose nothing by it.
    private static bool IsLargeProduct(DraftTerm term) =>
        term.Degree > 1 && term.Factors.Sum(form => form?.Weights.BitLength ?? 0) > LostBits;

    // Tries the sum with one item from each block. This only steers: the rewriting is exact either way.
    private static bool Cancel(DraftTerm[] products)
    {
        if (products.Length is 1 or > TermMerger.LargestRank || !Array.Exists(products, IsLargeProduct))
            return false;
        double[] coefficients = Array.ConvertAll(products, term => Exact.ToDouble(term.Coefficient));
        int cancelled = 0;
        for (int sample = 0; sample < Samples && sample - cancelled <= Samples - Most; sample++)
        {
            double sum = 0, magnitude = 0;
            for (int t = 0; t < products.Length; t++)
            {
                double product = coefficients[t] * SampledWeights(products[t], sample);
                sum += product;
                magnitude += Math.Abs(product);
            }

            cancelled += Math.ScaleB(Math.Abs(sum), LostBits) < magnitude ? 1 : 0;
        }

        return cancelled >= Most;
    }

    private static double SampledWeights(DraftTerm term, int sample)
    {
        double product = 1;
        for (int block = 0; block < term.Factors.Length; block++)
        {
            if (term.Factors[block]?.Weights is { } weights)
                product *= (double)weights[SplitMix.Sample(Samples * block + sample, weights.Length)];
        }

        return product;
    }

    // Null when the sum would have too many products.
    private static List<DraftTerm>? Rewrite(DraftTerm[] products, StopSignal stop)
    {
        int[] blocks = Array.FindAll(Indices.Below(products[0].Factors.Length), block => products[0].Factors[block] is not null);
        double count = blocks.Aggregate(1.0, (size, j) => size * (products.DistinctBy(term => term.Factors[j]).Count() + 1));
        if (count > MostProducts)
            return null;
        ReducedForms[] reduced = Array.ConvertAll(blocks, block => new ReducedForms(products, block, stop));
        List<DraftTerm> rewritten = [];

        // Takes each reduced form of each block in turn. The shares are what each given product has of those taken so far.
        void Expand(int depth, DraftTerm taken, Rational[] shares)
        {
            stop.ThrowIfSet();
            if (depth == blocks.Length)
            {
                rewritten.Add(taken with { Coefficient = Exact.Reduce(taken.Coefficient * Exact.Sum(shares, share => share)) });
                return;
            }

            foreach ((ScaledForm form, Rational[] own) in reduced[depth].All)
                Expand(depth + 1, taken.With(blocks[depth], form), [.. shares.Zip(own, (a, b) => Exact.Reduce(a * b))]);
        }

        Expand(0, products[0] with { Coefficient = Rational.One }, Array.ConvertAll(products, term => term.Coefficient));
        return rewritten.FindAll(term => !term.Coefficient.IsZero);
    }

    /// <summary>Nearly orthogonal forms on one block, and the constant 1, each with its share in each product's factor.</summary>
    private sealed class ReducedForms
    {
        public ReducedForms(DraftTerm[] products, int block, StopSignal stop)
        {
            IntegerForm[] factors = Array.ConvertAll(products, term => term.Factors[block]!);
            var independent = new ExactBasis();
            Combination[] combinations = Array.ConvertAll(factors, form => independent.Add(form.Weights));
            var lattice = new LatticeBasis(independent.Vectors, stop.ThrowIfSet);
            Rational ShareOf(int reduced, Combination factor) =>
                Exact.Sum(Indices.Below(independent.Rank), given => Exact.Ratio(
                    factor[given] * lattice.Share(reduced, given), factor.Denominator));

            All = [(ScaledForm.One, Array.ConvertAll(factors, form => new Rational(form.Constant)))];
            foreach (int k in Indices.Below(independent.Rank))
                All.Add((ScaledForm.Of(lattice.Vectors[k], 0, 1), Array.ConvertAll(combinations, factor => ShareOf(k, factor))));
        }

        public List<(ScaledForm Form, Rational[] Shares)> All { get; }
    }
}
