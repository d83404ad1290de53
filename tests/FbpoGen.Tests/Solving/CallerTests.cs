using FbpoGen.Applications;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Solving;

/// <summary>What a caller can count on about its own data, its threads and its exceptions.</summary>
public class CallerTests
{
    private static readonly int[,] Entries = { { 3, -1, 4, -1 }, { -5, 9, -2, 6 }, { 5, -3, -5, 8 }, { -9, 7, 9, -3 } };

    public static TheoryData<string> Entrances => [.. Solves().Keys];

    [Theory]
    [MemberData(nameof(Entrances))]
    public async Task Solves_at_once_on_one_instance_agree_with_one_alone(string entrance)
    {
        Func<SolveOptions, SolveResult> shared = Solves()[entrance];
        SolveResult[] results = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(k => Task.Run(() => shared(new() { Threads = 1 + k % 3 }))));
        SolveResult alone = Solves()[entrance](new SolveOptions());
        Assert.All(results, result => Assert.Equal((SolveStatus.Optimal, alone.ExactValue), (result.Status, result.ExactValue)));
        Assert.All(results, result => Assert.Equal(alone.Outcome.Chosen, result.Outcome.Chosen));
    }

    [Theory]
    [MemberData(nameof(Entrances))]
    public void An_exception_in_the_first_or_the_last_report_reaches_the_caller(string entrance)
    {
        var thrown = new OperationCanceledException();
        foreach (Func<SolveProgress, bool> throws in new Func<SolveProgress, bool>[] { _ => true, report => report.ShareDone == 1 })
        {
            var options = new SolveOptions { Progress = new DirectProgress(report => _ = throws(report) ? throw thrown : 0) };
            Assert.Same(thrown, Record.Exception(() => Solves()[entrance](options)));
        }
    }

    [Theory]
    [MemberData(nameof(Entrances))]
    public void The_longest_time_limit_is_no_limit(string entrance) =>
        Assert.Equal(SolveStatus.Optimal, Solves()[entrance](new SolveOptions { TimeLimit = TimeSpan.MaxValue }).Status);

    [Fact]
    public async Task An_exception_comes_out_of_an_asynchronous_solve_as_it_is()
    {
        var thrown = new FormatException();
        var options = new SolveOptions { Progress = new DirectProgress(_ => throw thrown) };
        Assert.Same(thrown, await Record.ExceptionAsync(() => Problems.Dense([5, 5], 2).SolveAsync(options)));
    }

    [Fact]
    public void A_model_neither_changes_its_arrays_nor_sees_them_change()
    {
        long[] weights = [5, -2, 4];
        int[] groups = [0, 0, 1], required = [1], chosen = [1];
        var block = new Block("x", 3) { Limits = [new CountLimit { AtMost = 1, Groups = groups }], Required = required };
        Factor[] factors = [new(block, Weights.From(weights))];
        Term[] terms = [new(factors)];
        var problem = new Problem([block], terms);
        var start = new Assignment((block, chosen));

        Assert.Equal(2, problem.SolveFrom(start).Value);
        Assert.Equal([5, -2, 4, 0, 0, 1, 1, 1], [.. weights, .. groups, .. required, .. start.Chosen(block)]);
        Assert.All(new Array[] { weights, groups, required, chosen, factors, terms }, Array.Clear);
        Assert.Equal((2, -2), (problem.Solve().Value, problem.Evaluate(start)));
    }

    [Fact]
    public void A_null_is_refused_by_its_name()
    {
        var block = new Block("x", 1);
        Assert.Throws<ArgumentException>("factors", () => new Term(1, null!, null!));
        Assert.Throws<ArgumentException>("terms", () => new Problem([block], [null!]));
        Assert.Throws<ArgumentException>("Labels", () => new Block("x", 1) { Labels = [null!] });
        Assert.Throws<ArgumentNullException>("monomials", () => new Polynomial(block, [null!]));
        Assert.Throws<ArgumentNullException>("assignment", () => new Problem([], []).Evaluate(null!));
    }

    [Fact]
    public void Weights_can_be_written_in_any_of_the_usual_ways()
    {
        Weights[] spellings =
            [[1, new Rational(4, 2)], Weights.From([1, 2]), Weights.From(1, 2L), Weights.From(1.0, 2), Weights.From(1m, 2)];
        Assert.All(spellings, weights => Assert.Equal([1, 2], weights));
    }

    [Fact]
    public void A_bound_as_a_double_is_still_a_bound()
    {
        var block = new Block("x", 1);
        Solution Solve(Sense sense, int sign) =>
            new Problem([block], [new Term(new Rational(sign, 3), new Factor(block, [1]))], sense).Solve();
        Assert.Equal((1.0 / 3, Math.BitIncrement(1.0 / 3)), (Solve(Sense.Maximize, 1).Value, Solve(Sense.Maximize, 1).Bound));
        Assert.Equal(Math.BitDecrement(-1.0 / 3), Solve(Sense.Minimize, -1).Bound);
    }

    private static Dictionary<string, Func<SolveOptions, SolveResult>> Solves()
    {
        Problem problem = Problems.Dense([40, 40], 4, DataKind.Lattice), deep = Problems.Dense([.. Enumerable.Repeat(2, 20)], 1);
        Table table = Table.From(Entries);
        (int, int, Rational)[] edges = [.. Enumerable.Range(0, 60).Select(k => (k % 17, k * k % 19, (Rational)(k % 5 - 1)))];
        var polynomial = new Polynomial(
            new Block("x", 19), edges.Select(edge => new Monomial(edge.Item3 - 1, edge.Item1, edge.Item2)));
        return new()
        {
            ["problem"] = options => problem.Solve(options),
            ["many blocks"] = options => deep.Solve(options),
            ["polynomial"] = options => polynomial.Solve(options),
            ["factorized polynomial"] = options => polynomial.Solve(options with { Method = SolveMethod.Branch }),
            ["bell"] = options => Bell.LocalBound(table, options: options),
            ["cut norm"] = options => Patterns.CutNorm(table, options),
            ["factorization"] = options => Factorization.Binary(table, 2, options),
            ["l1pca"] = options => L1Pca.FirstComponent(table, options: options),
            ["cells"] = options => Cells.Count(table, options: options),
            ["max cut"] = options => MaxCut.Solve(19, edges, options),
        };
    }
}
