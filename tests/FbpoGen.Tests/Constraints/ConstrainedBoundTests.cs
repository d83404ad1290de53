using System.Numerics;
using FbpoGen.Methods;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Programs;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Constraints;

/// <summary>With an incumbent just below the optimum, any bound or fixing that is too bold loses the optimum.</summary>
public class ConstrainedBoundTests
{
    [Theory]
    [InlineData(SolveMethod.Linearize)]
    [InlineData(SolveMethod.Relax)]
    public void A_method_finds_the_optimum_from_just_below_it(SolveMethod method)
    {
        foreach ((int seed, IntegerProblem part, BigInteger optimum) in Parts(200))
        {
            IEngine engine = Planner.Plan(new PreparedPart(part), method, layout: null, Never)
                .CreateEngine!(new EngineSetup(null, TakesShortcuts: false), Never);
            using var runner = new TaskRunner(engine, threads: 1, Never, observe: null);
            Stage end = runner.Run(engine.Begin(new Candidate(optimum - 1, [])), Goal.Optimum, isBrief: false);
            Assert.True(end.Incumbent.Value == optimum, $"seed {seed}");
        }
    }

    [Fact]
    public void The_walk_of_a_core_finds_the_optimum_from_just_below_it()
    {
        int walks = 0;
        static bool HasProduct(IntegerProblem part) => part.Terms.Any(term => term.Degree > 1);
        foreach ((int seed, IntegerProblem part, BigInteger optimum) in Parts(400).Where(next => HasProduct(next.Part)))
        {
            var model =
                new RelaxModel(new PreparedPart(part).Image(Never), new RelaxLayout([], []), HighRankPlanner.KernelsFor(null), Never);
            var incumbent = new Incumbent(model.Image, new TaskOrder(0, [], new Subtask([], 1), optimum - 1, Goal.Optimum, 0));
            var tightener = new Tightener(model, Never);
            RelaxNode node = model.Root();
            for (int round = 0; round <= seed % 4 && node.Weights is not []; round++)
            {
                Assert.True(tightener.TryLoad(node));
                node = tightener.Tighten(node, incumbent.Threshold)!;
            }

            Assert.True(tightener.TryLoad(node));
            if (node.Weights is []
                || !new CoreWalk(model, tightener.Free, Never).TrySettle(node, tightener.LagrangianOf(node), incumbent, 1L << 40))
                continue;
            walks++;
            Assert.True(incumbent.Value == optimum, $"seed {seed}");
        }

        Assert.True(walks > 50);
    }

    [Fact]
    public void A_dual_bound_covers_its_rounding_at_any_prices()
    {
        var random = new Random(1);
        var program = new LinearProgram();
        for (int trial = 0; trial < 200; trial++)
        {
            double[][] rows = Fill(program, random, columns: 12, height: 4);
            double[] prices = Array.ConvertAll(random.Vector(4), price => Math.ScaleB(price, random.Next(-20, 20)));
            Rational Most(Rational gain, double low, double high) => gain * Of(gain.Sign > 0 ? high : low);
            Rational GainOf(int j) => Of(program.Costs[j]) - Dot(Of(prices), rows.Select(row => Of(row[j])));
            Rational exact = Indices.Below(4).Select(i => Most(Of(prices[i]), program.RangeOf(i).Low, program.RangeOf(i).High)).Sum()
                + Indices.Below(12).Select(j => Most(GainOf(j), program.Lower[j], program.Upper[j])).Sum();
            AssertAtMost(exact, Of(new DualBound(program).Prove(Indices.Below(4), prices)));
        }
    }

    [Fact]
    public void The_simplex_method_ends_at_a_feasible_point_that_meets_its_bound_or_at_a_refutation()
    {
        var random = new Random(2);
        var program = new LinearProgram();
        (var simplex, var dual, int refuted) = (new Simplex(program), new DualBound(program), 0);
        for (int trial = 0; trial < 500; trial++)
        {
            double[][] rows = Fill(program, random, columns: random.Next(6, 30), height: random.Next(3, 15));
            simplex.Start([0, 2, 1], [1, 5, 3]);
            if (simplex.Solve(double.NegativeInfinity, Never) == SimplexEnd.Infeasible)
            {
                refuted++;
                Assert.True(dual.Refutes(simplex.Ray.Rows, simplex.Ray.Prices));
                continue;
            }

            double[] point = [.. simplex.Point];
            for (int i = 0; i < rows.Length; i++)
                Assert.InRange(
                    rows[i].Zip(point, (a, x) => a * x).Sum(), program.RangeOf(i).Low - 1e-10, program.RangeOf(i).High + 1e-10);
            for (int j = 0; j < point.Length; j++)
                Assert.InRange(point[j], program.Lower[j] - 1e-9, program.Upper[j] + 1e-9);
            Assert.Equal(simplex.Value, dual.Prove(simplex.Basis.Rows, simplex.Duals()), tolerance: 1e-10);
        }

        Assert.InRange(refuted, 20, 400);
    }

    private static double[][] Fill(LinearProgram program, Random random, int columns, int height)
    {
        double Signed() => 2 * random.NextDouble() - 1;
        program.Reset(columns);
        for (int j = 0; j < columns; j++)
            (program.Costs[j], program.Lower[j], program.Upper[j]) = (Signed() / columns, -random.NextDouble(), random.NextDouble());
        double[][] rows = Array.ConvertAll(
            new int[height], _ => Array.ConvertAll(new int[columns], _ => random.Next(3) == 0 ? 0 : Signed() / columns));
        foreach (double[] row in rows)
        {
            int[] given = Array.FindAll(Indices.Below(columns), j => row[j] != 0 || j < 9);
            double middle = Signed() / 20, half = random.Next(3) * random.NextDouble() / 20;
            program.AddRow(new SparseSpan(given, Array.ConvertAll(given, j => row[j])), new Interval(middle - half, middle + half));
        }

        return rows;
    }

    // The parts that still have constraints, and can meet them.
    private static IEnumerable<(int Seed, IntegerProblem Part, BigInteger Optimum)> Parts(int seeds)
    {
        for (int seed = 0; seed < seeds * Problems.Scale; seed++)
        {
            IntegerProblem[] parts = [];
            Assert.True(
                Record.Exception(() => parts = Problems.PartsOf(new RandomRules(seed).Small())) is null or InfeasibleException);
            foreach (IntegerProblem part in parts.Where(part => part.Constraints is not []))
            {
                IEnumerable<ulong[][]> selections = part.Blocks.Take(part.Originals).Aggregate(
                    (IEnumerable<ulong[][]>)[[]],
                    (before, block) => before.SelectMany(
                        _ => Indices.Below(1 << block.Size), (chosen, mask) => (ulong[][])[.. chosen, [(ulong)mask]]));
                BigInteger optimum =
                    selections.Select(part.CandidateOf).Where(next => part.Allows(next.Selections)).Max(next => next.Value);
                if (optimum != part.NoValue)
                    yield return (seed, part, optimum);
            }
        }
    }
}
