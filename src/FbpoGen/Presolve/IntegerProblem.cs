using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>A problem as the methods see it: maximize a sum of integer terms over 0/1 variables.</summary>
internal sealed record IntegerProblem(IntegerBlock[] Blocks, IntegerTerm[] Terms)
{
    public BigInteger Evaluate(IReadOnlyList<ulong[]> selections)
    {
        BigInteger sum = 0;
        foreach (IntegerTerm term in Terms)
        {
            BigInteger product = term.Coefficient;
            for (int j = 0; j < Blocks.Length && !product.IsZero; j++)
            {
                if (term.Factors[j] is { } form)
                    product *= form.Constant + form.Weights.Sum(selections[j]);
            }

            sum += product;
        }

        return sum;
    }
}

/// <summary>A block with at least one variable. Its limits, if it has any, can be met.</summary>
internal sealed record IntegerBlock(string Name, int Size, GroupLimits? Limits);

/// <summary>A product with one entry per block, which is null where the term has no factor.</summary>
internal sealed record IntegerTerm(BigInteger Coefficient, IntegerForm?[] Factors);

/// <summary>The constant plus the weights of the chosen variables.</summary>
internal sealed record IntegerForm(IntegerVector Weights, BigInteger Constant);
