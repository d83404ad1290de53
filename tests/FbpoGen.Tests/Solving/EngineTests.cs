using System.Numerics;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Bounds;
using static FbpoGen.Tests.Solving.Problems;

namespace FbpoGen.Tests.Solving;

public class EngineTests
{
    [Theory]
    [InlineData(SolveMethod.Search, DataKind.Lattice, new[] { 80, 80 }, 5)]
    [InlineData(SolveMethod.Search, DataKind.Lattice, new[] { 30, 30, 30 }, 4)]
    [InlineData(SolveMethod.Enumerate, DataKind.Lattice, new[] { 60, 60 }, 4)]
    [InlineData(SolveMethod.Search, DataKind.Generic, new[] { 100, 100 }, 5)]
    public void The_selection_does_not_depend_on_the_thread_count(SolveMethod method, DataKind kind, int[] sizes, int terms)
    {
        Problem problem = Dense(sizes, terms, kind);
        (string, long) Outcome(int threads)
        {
            Solution solution = problem.Solve(new SolveOptions { Method = method, Threads = threads });
            return (string.Join(';', problem.Blocks.Select(block => string.Join(',', solution.Assignment.Chosen(block)))),
                solution.Statistics.Nodes);
        }

        // These solves also share one problem at the same time.
        Assert.Single(new[] { 1, 2, 3, 7 }.AsParallel().Select(Outcome).Distinct());
    }

    /// <summary>The first guess is nearly always optimal, which would hide a search that prunes too much.</summary>
    [Theory]
    [InlineData(new[] { 7, 8 }, 4, false)]
    [InlineData(new[] { 40, 40 }, 3, false)]
    [InlineData(new[] { 300, 300 }, 2, false)]
    [InlineData(new[] { 6, 6, 6 }, 3, false)]
    [InlineData(new[] { 2, 2, 2, 2, 2 }, 2, false)]
    [InlineData(new[] { 12, 12 }, 3, true)]
    [InlineData(new[] { 7, 7, 7 }, 2, true)]
    public void Search_finds_the_optimum_from_an_incumbent_just_below_it(int[] sizes, int terms, bool limits)
    {
        for (int seed = 0; seed < 26; seed++)
        {
            var random = new RandomProblems(seed) { Limits = limits, IsDense = seed % 2 == 0 };
            Problem problem =
                random.Create(random.Kind == DataKind.Wide ? Array.ConvertAll(sizes, size => Math.Min(size, 6)) : sizes, terms);
            if (Record.Exception(() => problem.Explain()) is InfeasibleException)
                continue;
            foreach (IntegerProblem part in PartsOf(problem).Where(part => part.Blocks.Length > 1))
            {
                BigInteger optimum = Run(Plan(part, SolveMethod.Enumerate), -BigInteger.Pow(10, 5000)).Value;
                Candidate found = Run(Plan(part, SolveMethod.Search), optimum - 1);
                Assert.Equal((seed, optimum, optimum), (seed, found.Value, part.Evaluate(found.Selections)));
            }
        }
    }

    [Fact]
    public void A_search_that_passes_the_enumerations_cost_hands_over_to_it()
    {
        IntegerProblem part = PartsOf(Dense([30, 30], 3))[0];
        var engine = new ChainEngine(Plan(part, SolveMethod.Search), VectorWidths.Widest, Exactly.Never);
        var runner = new TaskRunner(engine, 1, Exactly.Never, null);
        var poor = new Candidate(part.Evaluate([[0], [0]]), [[0], [0]]);

        Stage abandoned = runner.Run(engine.Begin(poor) with { WorkLimit = 1 }, Goal.Optimum, isBrief: true);
        Stage enumerated = runner.Run(engine.Advance(abandoned, poor)!, Goal.Optimum, isBrief: true);

        Assert.NotEmpty(abandoned.Open);
        Assert.Null(engine.Advance(enumerated, enumerated.Incumbent));
        Assert.Equal(Run(Plan(part, SolveMethod.Search), poor.Value).Value, enumerated.Incumbent.Value);
    }

    [Theory]
    [InlineData(DataKind.Generic, 3, 1500)]
    [InlineData(DataKind.NearLattice, 3, 1500)]
    [InlineData(DataKind.Doubles, 4, 9000)]
    public void A_block_in_a_tree_has_the_optimum_that_it_has_when_scanned(DataKind kind, int terms, int size)
    {
        Problem problem = Dense([size, size], terms, kind);

        // A limit that excludes only the empty selection keeps a block out of the tree.
        Block[] blocks =
        [
            .. problem.Blocks.Select(
                block => new Block(block.Name, size, block.Domain) { Limits = [new CountLimit { AtLeast = 1 }] }),
        ];
        Term Move(Term term) =>
            new(term.Coefficient, [.. term.Factors.Select((factor, j) => new Factor(blocks[j], factor.Weights, factor.Constant))]);
        var scanned = new Problem(blocks, problem.Terms.Select(Move), problem.Sense);
        Assert.Equal(scanned.Solve().ExactValue, problem.Solve(new SolveOptions { Method = SolveMethod.Search }).ExactValue);
    }

    [Fact]
    public void Many_tiny_blocks_are_pruned_by_their_ranges_to_the_optimum_of_Branch()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Problem problem = Dense([.. Enumerable.Repeat(2, 9)], 2 + seed % 3, seed: seed);
            Rationals.Rational optimum = problem.Solve(new SolveOptions { Method = SolveMethod.Branch }).ExactValue;
            Assert.Equal(optimum, problem.Solve(new SolveOptions { Method = SolveMethod.Enumerate }).ExactValue);
            Assert.Equal(optimum, problem.Solve(new SolveOptions { Method = SolveMethod.Search }).ExactValue);
        }
    }

    [Fact]
    public void Blocks_above_the_largest_kernel_run_on_the_looping_one()
    {
        Problem problem = Dense([9, 9], 9);
        foreach (SolveMethod method in new[] { SolveMethod.Search, SolveMethod.Enumerate })
            Assert.Equal(
                problem.Solve(new SolveOptions { Method = SolveMethod.Branch }).ExactValue,
                problem.Solve(new SolveOptions { Method = method }).ExactValue);
    }

    /// <summary>
    /// Mermin's polynomial is the real part of Π (aⱼ + i a′ⱼ), whose local bound is 2^⌊parties / 2⌋ (Mermin, 1990).
    /// </summary>
    [Theory]
    [InlineData(3, SolveMethod.Search)]
    [InlineData(6, SolveMethod.Enumerate)]
    [InlineData(7, SolveMethod.Search)]
    [InlineData(10, SolveMethod.Auto)]
    public void The_Mermin_inequality_has_its_published_bound(int parties, SolveMethod method)
    {
        Block[] blocks = [.. Enumerable.Range(0, parties).Select(j => new Block($"party{j}", 2, Domain.Spin))];
        Factor[][] settings =
            Array.ConvertAll(blocks, block => new Factor[] { new(block, Weights.From(1, 0)), new(block, Weights.From(0, 1)) });
        IEnumerable<Term> terms = Enumerable.Range(0, 1 << parties).Where(mask => int.PopCount(mask) % 2 == 0)
            .Select(mask => new Term(int.PopCount(mask) % 4 == 0 ? 1 : -1, [.. settings.Select((pair, j) => pair[mask >> j & 1])]));
        Assert.Equal(1 << (parties / 2), new Problem(blocks, terms).Solve(new SolveOptions { Method = method }).ExactValue);
    }

    private static Candidate Run(ChainPlan plan, BigInteger incumbent)
    {
        var engine = new ChainEngine(plan, VectorWidths.Widest, Exactly.Never);
        Stage stage = engine.Begin(new Candidate(incumbent, [])) with { WorkLimit = long.MaxValue };
        return new TaskRunner(engine, 1, Exactly.Never, null).Run(stage, Goal.Optimum, isBrief: true).Incumbent;
    }
}
