using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Tests.Branching;

/// <summary>Random integer problems, and their optima by exhaustive search.</summary>
internal static class BranchProblems
{
    public static IntegerProblem Random(Random random, int[] sizes, int terms, bool limited, Func<BigInteger> weight)
    {
        bool[] isSpin = Array.ConvertAll(sizes, _ => random.Next(3) > 0);
        bool isPure = random.Next(2) == 0;
        IntegerForm? Form(int size, int block)
        {
            BigInteger[] weights = [.. Enumerable.Range(0, size).Select(_ => weight())];
            BigInteger constant = isPure || random.Next(2) == 0 ? 0 : weight();
            return !isPure && random.Next(5) == 0 ? null
                : isSpin[block] ? new(IntegerVector.Own(weights).Times(2), constant - weights.Aggregate(BigInteger.Add))
                : new(IntegerVector.Own(weights), constant);
        }

        return new IntegerProblem(
            [.. sizes.Select(size => new IntegerBlock("x", size, limited && random.Next(4) > 0 ? Limits(random, size) : null))],
            [.. Enumerable.Range(0, terms).Select(_ =>
                new IntegerTerm(random.Next(1, 3) * (2 * random.Next(2) - 1), [.. sizes.Select(Form)]))]);
    }

    public static bool Allows(IntegerBlock block, ulong[] selection) =>
        block.Limits is not { } limits
        || (Holds(limits.Total, Bits.Count(selection))
            && limits.Members().Zip(limits.Groups)
                .All(group => Holds(group.Second, group.First.Count(item => Bits.Get(selection, item)))));

    public static Candidate Start(IntegerProblem problem)
    {
        ulong[][] selections = Array.ConvertAll(problem.Blocks, block => Bits.Empty(block.Size));
        for (int j = 0; j < selections.Length; j++)
        {
            foreach (int item in Greedy.Choose(problem.Blocks[j].Limits, new BigInteger[problem.Blocks[j].Size]))
                Bits.Set(selections[j], item);
        }

        return new Candidate(problem.Evaluate(selections), selections);
    }

    /// <summary>Tries every selection. Only a last block without limits is read off, so it may be large.</summary>
    public static BigInteger Optimum(IntegerProblem problem)
    {
        ulong[][][] allowed = [.. problem.Blocks.Select((block, j) => j == problem.Blocks.Length - 1 && block.Limits is null
            ? []
            : Enumerable.Range(0, 1 << block.Size).Select(bits => new[] { (ulong)bits })
                .Where(bits => Allows(block, bits)).ToArray())];
        BigInteger Best(int j, BigInteger[] scales)
        {
            if (j == allowed.Length)
                return scales.Aggregate(BigInteger.Add);
            IntegerForm?[] forms = Array.ConvertAll(problem.Terms, term => term.Factors[j]);
            BigInteger Total(Func<IntegerForm?, BigInteger> part) =>
                forms.Select((form, t) => scales[t] * part(form)).Aggregate(BigInteger.Add);
            return allowed[j].Length > 0
                ? allowed[j].Max(bits =>
                    Best(j + 1, [.. forms.Select((form, t) => scales[t] * (form?.Constant + form?.Weights.Sum(bits) ?? 1))]))
                : Enumerable.Range(0, problem.Blocks[j].Size)
                    .Aggregate(Total(form => form?.Constant ?? 1), (sum, k) =>
                        sum + BigInteger.Max(0, Total(form => form?.Weights[k] ?? 0)));
        }

        return Best(0, Array.ConvertAll(problem.Terms, term => term.Coefficient));
    }

    private static bool Holds(CountRange range, int count) => count >= range.Least && count <= range.Most;

    private static GroupLimits Limits(Random random, int size)
    {
        int kind = random.Next(4), count = random.Next(1, Math.Max(2, size / 2 + 1));
        int[] groupOf = [.. Enumerable.Range(0, size).Select(item => item < count ? item : random.Next(count))];
        CountRange Between(int least, int most) =>
            random.Next(least, most + 1) is var low ? new(low, random.Next(low, most + 1)) : default;
        CountRange[] groups = [.. Enumerable.Range(0, count).Select(group => kind switch
        {
            0 => new CountRange(1, 1),
            1 => new CountRange(random.Next(2), 1),
            2 => new CountRange(0, groupOf.Count(other => other == group)),
            _ => Between(0, groupOf.Count(other => other == group)),
        })];
        CountRange total = new(groups.Sum(group => group.Least), groups.Sum(group => group.Most));
        return GroupLimits.Tightened(groupOf, groups, kind == 2 || random.Next(2) == 0 ? Between(total.Least, total.Most) : total);
    }
}
