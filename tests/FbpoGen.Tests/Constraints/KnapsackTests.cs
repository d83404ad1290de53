using System.Numerics;
using FbpoGen.Methods.Linearizing;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;

namespace FbpoGen.Tests.Constraints;

public class KnapsackTests
{
    [Fact]
    public void The_search_finds_the_best_of_a_linear_rest_from_any_target()
    {
        (int solved, int infeasible) = (0, 0);
        for (int seed = 0; seed < 1500 * Problems.Scale; seed++)
        {
            var random = new Random(seed);
            (IntegerProblem part, Fixing[] fixings) = Draw(random);
            Assert.True(Knapsack.IsLinear(part, fixings));
            if (Knapsack.TryOf(part, fixings) is not { } knapsack)
                continue;
            int free = fixings[0].Free.Length;
            BigInteger optimum = Enumerable.Range(0, 1 << free)
                .Select(mask => knapsack.Expand(Array.ConvertAll(Indices.Below(free), k => (mask >> k & 1) == 1)))
                .Where(next => part.Allows(next.Selections)).Max(next => next.Value);

            BigInteger lowest = part.NoValue!.Value + 1;
            foreach (BigInteger target in (BigInteger[])[lowest, BigInteger.Max(lowest, optimum), optimum + 1])
            {
                KnapsackOutcome outcome = KnapsackSearch.Solve(knapsack, target, StopSignal.Never);
                Candidate? best = outcome.Best is null ? null : knapsack.Expand(outcome.Best);

                // Three rows of large weights may not fit in one key.
                bool isRight = outcome.IsSolved ? best?.Value == (optimum >= target ? optimum : null) : knapsack.Rows.Count >= 3;
                Assert.True(isRight, $"seed {seed}");
                Assert.True(best is null || part.Allows(best.Selections), $"seed {seed}");
            }

            (solved, infeasible) = (solved + 1, infeasible + (optimum < lowest ? 1 : 0));
        }

        Assert.InRange(infeasible, 50, solved / 2);
    }

    /// <summary>Profits that follow the weights leave so many near ties that branching alone does not end.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_strongly_correlated_knapsack_takes_few_nodes(int multiple)
    {
        var random = new Random(1);
        int[] weights = [.. Enumerable.Range(0, 400).Select(_ => multiple * random.Next(20, 90))];
        int[] profits = Array.ConvertAll(weights, weight => 1000 * weight + 7001 + random.Next(3));
        int[] best = new int[weights.Sum() / 3 + 1];
        foreach ((int weight, int profit) in weights.Zip(profits))
        {
            for (int room = best.Length - 1; room >= weight; room--)
                best[room] = Math.Max(best[room], best[room - weight] + profit);
        }

        var items = new Block("items", weights.Length);
        Term[] Sum(int[] values) => [new(new Factor(items, Weights.From(values)))];
        Solution solution = new Problem([items], Sum(profits)) { Constraints = [new("cap", Sum(weights), atMost: best.Length - 1)] }
            .Solve(new SolveOptions { Threads = 1, TimeLimit = TimeSpan.FromMinutes(1) });

        Assert.Equal((SolveStatus.Optimal, best[^1]), (solution.Status, solution.ExactValue));
        Assert.InRange(solution.Statistics.Nodes, 0, 100);
    }

    // Two blocks, of which the second is fixed, and the first is partly.
    private static (IntegerProblem Part, Fixing[] Fixings) Draw(Random random)
    {
        (int size, int reach) = (random.Next(4, 11), random.Next(3) == 0 ? 1000 : 4);
        IntegerForm Form(int length) =>
            new(IntegerVector.Own(Array.ConvertAll(new long[length], _ => (long)random.Next(-reach / 2, reach))), random.Next(3));
        IntegerTerm[] Terms() => [new(random.Next(-2, 4), [Form(size), Form(2)]), new(2, [Form(size), null]), new(1, [null, Form(2)])];
        ulong[][] Point() => [[(ulong)random.Next(1 << size)], [1]];
        IntegerConstraint Around(IntegerTerm[] terms)
        {
            BigInteger sum = IntegerTerm.Sum(terms, Point());
            return random.Next(3) switch
            {
                0 => new(terms, null, sum),
                1 => new(terms, sum, null),
                _ => new(terms, sum + random.Next(2), sum + random.Next(1, reach)),
            };
        }

        int[] groupOf = Array.ConvertAll(Indices.Below(size), item => item % 2);
        GroupLimits? limits = random.Next(3) == 0
            ? GroupLimits.Tightened(groupOf, [new(1, 2), new(0, size / 2)], new CountRange(1, random.Next(2, 5)))
            : null;
        var part = new IntegerProblem([new("x", size, limits), new("y", 2, null)], Terms())
        {
            Constraints = [.. Enumerable.Range(0, random.Next(2) * random.Next(3) + 1).Select(_ => Around(Terms()))],
        };
        return (part, [new Fixing([(ulong)random.Next(2)], Indices.Below(size)[1..]), new Fixing([1], [])]);
    }
}
