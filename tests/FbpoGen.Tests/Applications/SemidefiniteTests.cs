using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Methods.Semidefinite;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using static FbpoGen.Tests.Applications.Quadratics;

namespace FbpoGen.Tests.Applications;

public class SemidefiniteTests
{
    private static readonly VectorWidth[] Widths = Enum.GetValues<VectorWidth>();
    private static readonly MatrixKernels Kernels = MatrixKernels.For(VectorWidths.Widest);
    private static readonly Candidate Empty = new(0, [[0]]);

    [Fact]
    public void The_engine_finds_the_optimum_of_brute_force_without_a_guess()
    {
        for (int seed = 0; seed < 64 * Problems.Scale; seed++)
        {
            PolynomialPart part = Random(seed, 2 + seed % 9);
            BigInteger optimum = Best(part);
            var engine = new SemidefiniteEngine(new CouplingImage(part), MatrixKernels.For(Widths[seed % Widths.Length]));
            Candidate found = TaskByTask.Solve(engine, Empty, optimum, budget: 0);
            Assert.Equal((optimum, optimum), (found.Value, part.Evaluate(found.Selections[0])));
        }
    }

    [Fact]
    public void It_agrees_with_the_walk_and_takes_the_same_course_on_any_number_of_threads()
    {
        for (int seed = 4; seed < 24 * Problems.Scale; seed++)
        {
            Polynomial polynomial = ToPolynomial(Random(seed % 24 + seed / 24 * 32, 38));
            var options = new SolveOptions { Method = SolveMethod.Semidefinite, Threads = 1, TakesShortcuts = seed % 3 == 0 };
            Solution one = polynomial.Solve(options), three = polynomial.Solve(options with { Threads = 3 });
            Assert.Equal(polynomial.Solve(new() { Method = SolveMethod.Exhaustive }).ExactValue, one.ExactValue);
            Assert.Equal((SolveStatus.Optimal, one.Statistics.Nodes), (three.Status, three.Statistics.Nodes));
            Assert.Equal(one.Outcome.Chosen, three.Outcome.Chosen);
        }
    }

    [Theory]
    [InlineData(SolveMethod.Semidefinite)]
    [InlineData(SolveMethod.Intersect)]
    public void A_method_for_another_kind_of_model_gives_way(SolveMethod method)
    {
        Problem problem = Problems.Dense([20, 200], 3);
        var cubic = new Polynomial(new Block("x", 3), [new Monomial(4, 0, 1), new Monomial(-6, 0, 1, 2), new Monomial(3, 2)]);
        Assert.Equal(problem.Explain().Method, problem.Solve(new() { Method = method }).Statistics.Method);
        Assert.Equal(4, cubic.Solve(new() { Method = method }).Value);
    }

    // The threshold is the optimum itself, which is as tight as a true bound may be.
    [Fact]
    public void No_node_is_ruled_out_that_holds_the_threshold()
    {
        for (int seed = 0; seed < 32 * Problems.Scale; seed++)
        {
            var random = new Random(seed);
            var image = new CouplingImage(Random(seed, 9));
            var solver = new NodeSolver(image, Kernels, dimension: 8, StopSignal.Never);
            for (var node = SemidefiniteNode.Root(image.Count, 8); node.Count > 1;)
            {
                Literal[] literals = node.Literals;
                BigInteger best = Selections(node.Count).Max(up => image.Part.Evaluate(
                    image.ToSelection(spin => Bits.Get(up, literals[spin].Spin) == literals[spin].Sign > 0)));
                SemidefiniteNode? tighter = solver.Tighten(node, image.Threshold(best));
                Assert.NotNull(tighter);
                Assert.True(image.ToBound(tighter.Bound) >= best);
                int gone = random.Next(1, node.Count);
                node = tighter.Child(new Merger(random.Next(gone), gone, 2 * random.Next(2) - 1));
            }
        }
    }

    [Fact]
    public void A_triangle_holds_for_all_spins_and_means_the_same_after_a_merger()
    {
        static double Slack(Triangle triangle, int[] spins)
        {
            var products = new Matrix(spins.Length, spins.Length);
            for (int p = 0; p < spins.Length * spins.Length; p++)
                products[p / spins.Length, p % spins.Length] = spins[p / spins.Length] * spins[p % spins.Length];
            return triangle.Slack(products);
        }

        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            int Sign() => 2 * random.Next(2) - 1;
            int[] corners = [.. Enumerable.Range(0, 6).OrderBy(_ => random.Next()).Take(3).Order()];
            int[] after = [Sign(), Sign(), Sign(), Sign(), Sign()];
            var triangle = new Triangle(corners[0], corners[1], corners[2], Sign(), Sign()) { Price = 0.25 };
            int gone = random.Next(1, 6);
            var merger = new Merger(random.Next(gone), gone, Sign());
            int[] before = [.. after[..gone], merger.Sign * after[merger.Kept], .. after[gone..]];
            Assert.Equal(triangle, Triangle.Unpack(triangle.Pack()));
            Assert.InRange(Slack(triangle, before), 0, 4);
            if (triangle.After(merger) is { } merged)
                Assert.Equal((true, Slack(triangle, before)), (merged.IsValid(5), Slack(merged, after)));
        }
    }

    // With all couplings 1, the duals n − 1 are exactly on the border, so every smaller shift must fail or be made up for.
    [Theory]
    [InlineData(7)]
    [InlineData(600)]
    public void A_proof_on_the_border_is_still_a_bound(int size)
    {
        void WriteNegated(Matrix matrix)
        {
            for (int i = 0; i < size; i++)
            {
                matrix[i].Fill(-1);
                matrix[i, i] = 0;
            }
        }

        var proof = new DualProof(Kernels, size, StopSignal.Never);
        double[] duals = [.. Enumerable.Repeat(size - 1.0, size)];
        foreach (int steps in (int[])[-64, -4, -1, 0, 1])
            Assert.False(proof.TryBound(WriteNegated, duals, steps * size * Rounding.Step) < size * (size - 1.0));
        Assert.InRange(proof.Bound(WriteNegated, duals, 1e-9).Bound / (size * (size - 1.0)), 1, 1 + 1e-6);
    }

    [Fact]
    public void The_root_bounds_every_part()
    {
        for (int seed = 0; seed < 64; seed++)
        {
            PolynomialPart part = Random(seed, 10);
            Assert.True(RootBound(part) >= Best(part));
        }
    }

    // Goemans and Williamson give the relaxation's value for an odd ring as n(1 + cos(π/n))/2. For a clique it is n²/4.
    [Fact]
    public void The_root_reaches_published_values()
    {
        // One weight differs a little, so that the bound is not rounded down to a multiple of them all.
        IEnumerable<(int, int, int)> ring = Enumerable.Range(0, 5).Select(k => (k, (k + 1) % 5, k == 0 ? 10_001 : 10_000));
        Assert.InRange((double)RootBound(Part(5, Cut(ring))), 45_225, 45_700);
        Assert.InRange((double)RootBound(Part(41, Cut(Clique(0, 41, () => 1)))), 420, 424);
    }

    [Fact]
    public void Annealing_finds_small_optima_and_never_loses_a_start()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            PolynomialPart part = Random(seed, 12);
            Candidate found = new Annealing(new CouplingImage(part)).Improve(Empty, 1_000_000, StopSignal.Never);
            Assert.Equal((Best(part), Best(part)), (found.Value, part.Evaluate(found.Selections[0])));
            Assert.Same(found, new Annealing(new CouplingImage(part)).Improve(found, 1000, StopSignal.Never));
        }
    }

    [Fact]
    public void A_graph_past_the_reach_of_a_proof_gets_a_close_bound_and_all_of_its_time()
    {
        var random = new Random(1);
        (int, int, int)[] edges = [.. Clique(0, 450, () => 1).Where(_ => random.Next(30) == 0)];
        var cut = new Polynomial(new Block("x", 450), Cut(edges));
        Solution unlimited = cut.Solve(), limited = cut.Solve(new() { TimeLimit = TimeSpan.FromSeconds(1.5) });
        Assert.Equal((StopReason.Completed, StopReason.TimeLimit), (unlimited.StopReason, limited.StopReason));
        Assert.Equal(unlimited.ExactValue, cut.Solve(new() { TimeLimit = TimeSpan.MaxValue }).ExactValue);
        Assert.InRange(unlimited.Gap, 0.01, 0.08);
        Assert.InRange(limited.Bound, unlimited.Value, edges.Length);
        Assert.Equal(StopReason.GapReached, cut.Solve(new() { RelativeGap = 0.1, TimeLimit = TimeSpan.FromHours(1) }).StopReason);
    }

    // Nearly every edge joins two planted sides, so the relaxation is tight.
    [Fact]
    public void The_root_alone_proves_a_large_planted_cut()
    {
        var random = new Random(1);
        (int From, int To, int Weight)[] edges =
            [.. Clique(0, 600, () => 1).Where(edge => random.Next(1000) < ((edge.From + edge.To) % 2 == 1 ? 100 : 3))];
        Solution solution = new Polynomial(new Block("x", 600), Cut(edges)).Solve();
        Assert.Equal((SolveStatus.Optimal, edges.Count(edge => (edge.From + edge.To) % 2 == 1)), (solution.Status, solution.Value));
    }

    private static BigInteger RootBound(PolynomialPart part)
    {
        BigInteger? bound = null;
        new SemidefiniteRoot(part, () => new CouplingImage(part), Kernels).Prove(Empty, StopSignal.Never, (_, found) => bound = found);
        return Assert.NotNull(bound);
    }
}
