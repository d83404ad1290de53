using System.Globalization;
using System.Numerics;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Generator.Tests.Support;

/// <summary>Small whole numbers, halves and quarters, on which double and decimal arithmetic is exact.</summary>
public sealed record Item(int Id, int A, long B, double C, decimal D, int Group)
{
    public float F => (float)C;

    public double[] Doubles => [A, C, Group];

    public float[] Floats => [B, F, 1];

    public ReadOnlyMemory<decimal> Amounts => new[] { D, A };
}

/// <summary>The base of the problem classes that tests write. It checks a generated solver against the class's own methods.</summary>
public abstract class Fixture
{
    public double Weight { get; } = -1.5;

    public int Two { get; } = 2;

    public abstract Item[][] Blocks { get; }

    public abstract Problem Problem { get; }

    public static Item[] Items(int seed, int count)
    {
        var random = new Random(seed);
        int Next() => random.Next(-4, 5);
        return [.. Enumerable.Range(0, count).Select(id => new Item(id, Next(), Next(), Next() / 2.0, Next() / 4m, random.Next(2)))];
    }

    public static decimal Exactly(long value) => value;

    public static decimal Exactly(decimal value) => value;

    // A cast would keep only 15 digits.
    public static decimal Exactly(double value) =>
        decimal.Parse(value.ToString("G28", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

    public static decimal Exactly(BigInteger value) => (decimal)value;

    public static decimal Exactly(Rational value) => (decimal)value.Numerator / (decimal)value.Denominator;

    public static string SolverOf(SolveStatistics statistics) => (statistics.UsedDirectSolver, statistics.UsedGeneratedSolver) switch
    {
        (true, true) => "direct",
        (false, true) => "chain",
        (false, false) => "general",
        _ => "a direct solver that was not generated",
    };

    /// <summary>Each term, computed by calling the user's method.</summary>
    public abstract decimal[] Direct(Selection<Item> x, Selection<Item> y, Selection<Item> z);

    public abstract bool IsAllowed(Selection<Item> x, Selection<Item> y, Selection<Item> z);

    public abstract (SolveResult Solution, Selection<Item>[] Chosen, decimal[] Shares) Solved(SolveOptions options);

    public abstract (bool IsFeasible, decimal[] Shares) Assessed(Selection<Item> x, Selection<Item> y, Selection<Item> z);

    /// <summary>The best value of the methods themselves, by brute force. Null when no selection is allowed.</summary>
    public decimal? Optimum(Sense sense = Sense.Maximize)
    {
        decimal?[] values =
            [.. Choices().Where(all => IsAllowed(all[0], all[1], all[2])).Select(
                all => (decimal?)Direct(all[0], all[1], all[2]).Sum())];
        return sense == Sense.Maximize ? values.Max() : values.Min();
    }

    /// <summary>
    /// The lowered problem must equal the methods at every selection that keeps to the fixed counts, and each solver must find the
    /// best allowed one.
    /// </summary>
    /// <returns>The solver that ran for each method. None when no selection is allowed.</returns>
    public string[] Check(params SolveMethod[] methods)
    {
        Problem problem = Problem;
        List<decimal> allowed = [];
        bool HasFixedCount(Selection<Item> chosen, int j) => problem.Blocks[j].Limits
            .All(limit => limit.Groups is not null || limit.AtLeast != limit.AtMost || limit.AtLeast == chosen.Count);
        foreach (Selection<Item>[] chosen in Choices().Where(all => all.Select(HasFixedCount).All(has => has)))
        {
            decimal value = Direct(chosen[0], chosen[1], chosen[2]).Sum();
            var assignment = new Assignment([.. problem.Blocks.Select((block, j) => (block, chosen[j].Indices.AsEnumerable()))]);
            Assert.Equal(value, Exactly(problem.Evaluate(assignment)));
            bool isAllowed = IsAllowed(chosen[0], chosen[1], chosen[2]);
            Assert.Equal(isAllowed, problem.FindViolation(assignment) is null);
            if (isAllowed)
                allowed.Add(value);
            if (chosen.Sum(selection => selection.Indices.Sum()) % 7 != 0)
                continue;
            (bool isFeasible, decimal[] assessed) = Assessed(chosen[0], chosen[1], chosen[2]);
            Assert.Equal((isAllowed, value), (isFeasible, assessed.Sum()));
        }

        if (allowed.Count == 0)
        {
            Assert.All(methods, method => Assert.Throws<InfeasibleException>(() => Solved(new SolveOptions { Method = method })));
            return [];
        }

        decimal optimum = problem.Sense == Sense.Maximize ? allowed.Max() : allowed.Min();
        Solution general = problem.Solve(new SolveOptions { Threads = 1 });
        Assert.Equal((optimum, "general"), (Exactly(general.ExactValue), SolverOf(general.Statistics)));
        return Array.ConvertAll(methods, method => CheckSolve(method, optimum));
    }

    private string CheckSolve(SolveMethod method, decimal optimum)
    {
        (SolveResult solution, Selection<Item>[] best, decimal[] shares) = Solved(new SolveOptions { Method = method, Threads = 1 });
        Assert.Equal((SolveStatus.Optimal, optimum), (solution.Status, Exactly(solution.ExactValue)));
        Assert.True(IsAllowed(best[0], best[1], best[2]));
        Assert.Equal(Direct(best[0], best[1], best[2]), shares);
        Assert.Equal(optimum, shares.Sum());
        return SolverOf(solution.Statistics);
    }

    private IEnumerable<Selection<Item>[]> Choices() =>
        from x in Subsets(0) from y in Subsets(1) from z in Subsets(2) select new[] { x, y, z };

    private IEnumerable<Selection<Item>> Subsets(int block) => Enumerable.Range(0, 1 << Blocks[block].Length)
        .Select(bits => Selection.Of(Blocks[block], Enumerable.Range(0, Blocks[block].Length).Where(k => (bits >> k & 1) == 1)));
}
