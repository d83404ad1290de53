using FbpoGen.Modeling;
using FbpoGen.Planning;
using FbpoGen.Solving;
using FbpoGen.Tests.Solving;

namespace FbpoGen.Tests.Stalls;

/// <summary>A solve warns by its measured pace, and a plan by its estimate. Both go by the time limit if there is one.</summary>
public class WarningTests
{
    private static readonly PartPlan Plan = new([new PlannedBlock { Name = "x", Size = 9, Rank = 7, Method = SolveMethod.Search }], 1);

    [Theory]
    [InlineData(1, 1e12, null, null)]
    [InlineData(4, 12_000, null, null)]
    [InlineData(4, 4e5, null, "after 4 s, it would take about 5 days. The blocks")]
    [InlineData(1, 12_000, 5, null)]
    [InlineData(2, 12_000, 5, "after 2 s, it would take about 4 hours, which is past the time limit.")]
    [InlineData(2, 2, 5, null)]
    [InlineData(4, 4e5, 1_000_000, null)]
    public void A_pace_draws_a_warning_after_a_trial_and_past_the_horizon(double searched, double left, int? limit, string? expected)
    {
        string? warning = Reach.Measured(
            Plan, TimeSpan.FromSeconds(searched), left, SolveMethod.Auto, limit is { } seconds ? TimeSpan.FromSeconds(seconds) : null);
        if (expected is null)
            Assert.Null(warning);
        else
            Assert.Contains(expected, warning);
    }

    [Fact]
    public void The_pace_is_that_of_the_later_part_of_the_search()
    {
        // Nine tenths go in the first second, and then one hundredth a second.
        var pace = new Pace(TimeSpan.FromSeconds(100), shareAtStart: 0);
        foreach (int second in Enumerable.Range(1, 5).Where(second => pace.WantsMark(TimeSpan.FromSeconds(100 + second))))
            pace.Mark(TimeSpan.FromSeconds(100 + second), 0.89 + 0.01 * second);
        Assert.Equal(6, pace.SecondsLeft(TimeSpan.FromSeconds(105), 0.94), precision: 6);
    }

    [Fact]
    public void A_quick_proof_draws_no_warning_whatever_its_estimate()
    {
        // Branch's estimate knows nothing of the diagonal, which settles everything.
        Block x = new("x", 90, Domain.Spin), y = new("y", 90, Domain.Spin);
        Weights entries = Weights.From(Enumerable.Range(0, 90 * 90).Select(p => p % 91 == 0 ? 1000 : p % 7));
        var problem = new Problem([x, y], Table.FromDense([90, 90], entries).ToTerms(x, y));
        List<SolveProgress> reports = [];
        var options = new SolveOptions { Method = SolveMethod.Branch, Progress = new DirectProgress(reports.Add) };

        Solution solution = problem.Solve(options);

        Assert.Contains("the estimate is", problem.Explain(options).Warning);
        Assert.Equal((SolveStatus.Optimal, null, null), (solution.Status, reports[0].Warning, solution.Statistics.Warning));
    }

    [Fact]
    public void A_plan_is_judged_against_the_time_limit()
    {
        Problem problem = Problems.Dense([1000, 1000], 9);
        Assert.Null(problem.Explain().Warning);
        Assert.Contains("past the time limit", problem.Explain(new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(1) }).Warning);
    }
}
