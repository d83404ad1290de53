using System.Numerics;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Solving;

public class ManyBlocksTests
{
    [Fact]
    public void Thousands_of_separate_problems_in_one_have_the_sum_of_their_optima()
    {
        Block[] blocks = Blocks(4000, size: 3);
        Problem[] pairs = [.. blocks.Chunk(2).Select((pair, k) => new Problem(pair, [
            new Term(new Factor(pair[0], [k % 7 - 3, 2, -1]), new Factor(pair[1], [1, k % 5 - 2, -4])),
            new Term(new Factor(pair[0], [1, -1, 2]), new Factor(pair[0], [1, -1, 2])),
            new Term(k % 3)]))];
        var whole = new Problem([.. Enumerable.Reverse(blocks)], pairs.SelectMany(pair => pair.Terms));
        Assert.Equal(pairs.Sum(pair => (int)BruteForce.Optimum(pair)!.Value.Numerator), whole.Solve().ExactValue);
    }

    [Fact]
    public void A_product_of_the_most_blocks_is_solved_from_a_thread_with_a_small_stack()
    {
        Block[] blocks = Blocks(LinkedBlocks.Most, size: 2);
        var problem = new Problem(blocks, [new Term([.. blocks.Select(block => new Factor(block, [3, -4]))])]);
        Rational? value = null;
        var thread = new Thread(() => value = problem.Solve(new SolveOptions { TakesShortcuts = false }).ExactValue, 128 << 10);
        thread.Start();
        thread.Join();
        Assert.Equal(BigInteger.Pow(4, blocks.Length), value);
    }

    [Fact]
    public void One_linked_block_more_is_refused()
    {
        Block[] blocks = Blocks(LinkedBlocks.Most + 1, size: 1);
        IEnumerable<Term> chain = blocks.Zip(blocks.Skip(1), (a, b) => new Term(new Factor(a, [1]), new Factor(b, [1])));
        Assert.Contains("'b0' with 256 others", Assert.ThrowsAny<ArgumentException>(() => new Problem(blocks, chain)).Message);
    }

    [Fact]
    public void A_term_across_many_squared_blocks_is_shared_out_only_once()
    {
        Block[] blocks = Blocks(40, size: 1);
        Factor[] ones = Array.ConvertAll(blocks, block => new Factor(block, [1]));
        var problem = new Problem(blocks, [new Term(7, ones), .. ones.Select(one => new Term(one, one))]);
        Assert.Equal(47, problem.Solve().ExactValue);
    }

    [Fact]
    public void Squares_on_every_block_match_brute_force()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Problem plain = new RandomProblems(seed) { Kind = DataKind.Generic }.Create([3, 2, 3], 3);
            IEnumerable<Term> squares = plain.Terms.SelectMany(term => term.Factors).DistinctBy(factor => factor.Block)
                .Select(factor => new Term(plain.Sense == Sense.Maximize ? 40 : -40, factor, factor));
            var problem = new Problem(plain.Blocks, [.. plain.Terms, .. squares], plain.Sense);
            Assert.Equal(BruteForce.Optimum(problem), problem.Solve().ExactValue);
        }
    }

    private static Block[] Blocks(int count, int size) => [.. Enumerable.Range(0, count).Select(j => new Block($"b{j}", size))];
}
