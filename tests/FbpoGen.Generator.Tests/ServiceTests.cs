using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Marketing;

namespace FbpoGen.Generator.Tests;

/// <summary>A problem inside a service, whose entities are loaded afresh for each request.</summary>
public partial class ServiceTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Fact]
    public void Items_are_found_by_their_keys()
    {
        Shelf.Solution earlier = new Shelf(Load()).Solve();
        var later = new Shelf([.. Load().Reverse()]);

        Assert.Equal("[3, 1]", later.Solve().Goods.ToString());
        Assert.Equal([4, 2], later.Forbid(earlier.Goods).Solve().Goods.Select(good => good.Id));
        Assert.Equal([4, 1], later.Require([new Good { Id = 4 }]).Solve().Goods.Select(good => good.Id));
        Assert.Equal(
            "'9' is forbidden, but block 'Goods' has no such item.",
            Assert.Throws<ArgumentException>(() => later.Forbid([new Good { Id = 9 }]).Solve()).Message);
    }

    [Fact]
    public void A_key_that_two_items_share_is_named()
    {
        var shelf = new Shelf([.. Load(), new Good { Id = 2 }]);
        const string Message = "Items 1 and 4 of block 'Goods' both have the key '2'. A key must name one item.";

        Assert.Equal(Message, Assert.Throws<InvalidOperationException>(() => shelf.Require([new Good { Id = 1 }]).Solve()).Message);
        Assert.Equal(Message, Assert.Throws<InvalidOperationException>(() => shelf.Solve().ToKeys()).Message);
    }

    [Fact]
    public void Stored_keys_are_a_start_for_changed_data()
    {
        Pairs.Solution earlier = new Pairs(Numbered(0, 40), Numbered(0, 40)).Solve();
        string stored = earlier.ToKeys().ToJson();
        var later = new Pairs([.. Numbered(0, 41).Reverse()], [.. Numbered(0, 40).Reverse()]);

        Pairs.Solution resumed = later.StartFromKeys(SelectionKeys.FromJson(stored)).Solve(cancellationToken: Cancelled);

        Assert.InRange(resumed.Value, earlier.Value, resumed.Bound);
        Assert.Equal(later.Solve().Value, later.StartFromKeys(null).Solve().Value);
        Assert.Equal(SolveStatus.Optimal, new Pairs([], Numbered(5, 1)).StartFromKeys(earlier.ToKeys()).Solve().Status);
        Assert.Contains(
            "[Left, Right]",
            Assert.Throws<ArgumentException>(() => new Shelf(Load()).StartFromKeys(earlier.ToKeys()).Solve()).Message);
    }

    /// <summary>This text is the stored format, version 1. Every later release must read it.</summary>
    [Fact]
    public void Keys_are_stored_as_JSON_without_reflection()
    {
        const string Stored = """{"format":"fbpo-keys/1","blocks":{"Goods":["1","3"]}}""";
        SelectionKeys keys = new Shelf(Load()).Solve().ToKeys();

        Assert.Equal(Stored, keys.ToJson());
        Assert.Equal(Stored, JsonSerializer.Serialize(keys, KeysContext.Default.SelectionKeys));
        Assert.Equal(["1", "3"], JsonSerializer.Deserialize(Stored, KeysContext.Default.SelectionKeys)!.Blocks["Goods"]);
        Assert.Equal(["1", "3"], SelectionKeys.FromJson($"\uFEFF// Saved by hand.\r\n{Stored}\r\n").Blocks["Goods"]);
    }

    [Theory]
    [InlineData("[]", "not stored keys")]
    [InlineData("""{"format":"fbpo-keys/2"}""", "fbpo-keys/2")]
    [InlineData("""{"format":"fbpo-keys/1"}""", "no object \"blocks\"")]
    [InlineData("""{"format":"fbpo-keys/1","blocks":{"A":[1]}}""", "block 'A' must be an array of strings")]
    [InlineData("""{"format":"fbpo-keys/1","blocks":{"A":[],"A":[]}}""", "twice")]
    public void Other_JSON_is_refused_with_its_cause(string json, string words) =>
        Assert.Contains(words, Assert.Throws<JsonException>(() => SelectionKeys.FromJson(json)).Message);

    [Fact]
    public void A_key_has_the_same_text_in_every_culture()
    {
        object[] keys =
        [
            -5, 1.50m, new DateOnly(2026, 1, 2), (-1, "a", 2.5), new Sku(-7), DayOfWeek.Friday,
            new DateTimeOffset(2026, 1, 2, 3, 0, 0, TimeSpan.FromHours(1)),
        ];
        CultureInfo original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("sv-SE");
        try
        {
            Assert.Equal(
                ["-5", "1.5", "2026-01-02", "(-1, a, 2.5)", "Sku { Number = -7 }", "Friday", "2026-01-02T02:00:00Z"],
                new Boxes([.. keys.Select(key => Tuple.Create(key))]).Solve().ToKeys().Blocks["All"]);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void A_block_without_a_key_cannot_be_stored() => Assert.Contains(
        "Block 'Customers' has no key",
        Assert.Throws<InvalidOperationException>(() => SyntheticData.Campaign(customers: 3).Solve().ToKeys()).Message);

    [Fact]
    public void Any_selection_is_assessed_in_the_users_names()
    {
        var shelf = new Shelf(Load());

        Assessment<decimal, Shelf.Solution.TermValues> report = shelf.Forbid([new Good { Id = 3 }]).Assess(Load()[..3]);

        Assert.Equal((false, 21m, 24m, -3m), (report.IsFeasible, report.Value, report.Terms.Margin, report.Terms.Handling));
        Assert.Equal(
            """
            Infeasible: 21 (Margin = 24, Handling = -3)
              Block 'Goods' forbids '3', which is chosen.
              Block 'Goods' has 3 chosen, but its limit is at most 2 (AtMost = Places).
              Block 'Goods' has 2 chosen in group 'A', but its limit is at most 1 (AtMost = 1, Per = Brand).
            """,
            report.ToString().ReplaceLineEndings("\n"));
        BrokenLimit last = report.BrokenLimits[2];
        Assert.Equal(("Goods", "A", 2, 1), (last.Block, last.Group, last.Count, last.AtMost));
        Assert.Equal("Feasible: 14 (Margin = 16, Handling = -2)", shelf.Assess(shelf.Solve().Goods).ToString());
        Assert.Contains("more often", Assert.Throws<ArgumentException>(() => shelf.Assess([Load()[0], Load()[0]])).Message);
    }

    [Fact]
    public void Equal_items_are_assessed_one_by_one_and_a_term_without_a_value_does_not_hide_the_limit()
    {
        var mean = new Mean([4, 4, 1]);
        Assessment<decimal, Mean.Solution.TermValues> empty = mean.Assess([]);

        Assert.Equal((4m, true), (mean.Assess([4, 4]).Value, mean.Assess([4, 4]).IsFeasible));
        Assert.StartsWith("Infeasible (Average has no value)", empty.ToString());
        Assert.IsType<DivideByZeroException>(Assert.Throws<InvalidOperationException>(() => empty.Value).InnerException);
    }

    [Fact]
    public void A_solution_prints_readably()
    {
        Shelf.Solution best = new Shelf(Load()).Solve();

        Assert.Equal("Margin = 16, Handling = -2", best.Terms.ToString());
        Assert.Equal(
            "Optimal: 14\n  Goods, 2 of 4: [1, 3]\n  Terms: Margin = 16, Handling = -2", best.Describe().ReplaceLineEndings("\n"));
        Assert.Equal(
            "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, and 2 more]", Selection.Of(Enumerable.Range(0, 20), Enumerable.Range(0, 12)).ToString());
    }

    [Fact]
    public void Each_progress_report_keeps_the_best_selection_of_its_moment()
    {
        Campaign campaign = SyntheticData.Campaign(customers: 300);
        var reports = new Reports();

        Campaign.Solution best = campaign.Solve(new SolveOptions { Progress = reports });

        foreach (SolveProgress report in reports)
        {
            var soFar = Campaign.Solution.BestSoFar(report);
            Assessment<decimal, Campaign.Solution.TermValues> own = campaign.Assess(soFar.Customers, soFar.Offers);
            Assert.Equal((true, soFar.Value), (own.IsFeasible, own.Value));
            Assert.Equal((report.ExactValue, report.ExactBound), (soFar.ExactValue, soFar.ExactBound));
            Assert.Equal(report.ExactValue, campaign.ToProblem().Evaluate(report.BestAssignment()!));
        }

        Assert.NotEqual(best.ExactValue, reports[0].ExactValue);
        Assert.Equal(best.Offers, Campaign.Solution.BestSoFar(reports[^1]).Offers);
        Assert.Throws<ArgumentException>(() => Shelf.Solution.BestSoFar(reports[0]));
    }

    [Fact]
    public void A_solve_is_traced_and_measured()
    {
        const string Problem = "fbpogen.problem";
        (List<Activity> spans, List<(string Name, double Value)> measured) = ([], []);
        using var tracer = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "FbpoGen",
            Sample = (ref ActivityCreationOptions<ActivityContext> span) =>
                span.Tags!.Contains(new(Problem, nameof(Traced))) ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStopped = spans.Add,
        };
        using var meter = new MeterListener();
        meter.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "FbpoGen")
                listener.EnableMeasurementEvents(instrument);
        };
        void Record(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            if (tags.ToArray().Contains(new(Problem, nameof(Traced))))
                measured.Add((instrument.Name, value));
        }

        meter.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Record(instrument, value, tags));
        meter.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Record(instrument, value, tags));
        ActivitySource.AddActivityListener(tracer);
        meter.Start();

        new Traced([3, -1]).Solve();
        Assert.Throws<InfeasibleException>(() => new Traced([]).Solve());

        Assert.Equal(
            ("fbpogen.solve", "Optimal", 2L),
            (spans[0].OperationName, spans[0].GetTagItem("fbpogen.status"), spans[0].GetTagItem("fbpogen.items")));
        Assert.Equal((ActivityStatusCode.Error, "FbpoGen.InfeasibleException"), (spans[1].Status, spans[1].GetTagItem("error.type")));
        Assert.Equal(2, measured.Count(entry => entry is { Name: "fbpogen.solve.duration", Value: > 0 }));
        Assert.Equal([1, -1, 1, -1], measured.Where(entry => entry.Name == "fbpogen.solve.active").Select(entry => entry.Value));
    }

    [Fact]
    public async Task A_problem_a_request_and_a_fake_share_an_interface()
    {
        var made = Shelf.Solution.Fake(99, [new Good { Id = 7 }], bound: 100);
        IFactorizedProblem<Shelf.Solution>[] problems =
            [new Shelf(Load()), new Shelf(Load()).Forbid(Load()[..1]), new FakeShelf(made)];

        Assert.Equal([14, 12, 99], (await Task.WhenAll(problems.Select(problem => problem.SolveAsync()))).Select(best => best.Value));
        Assert.Equal((SolveStatus.Feasible, "[7]", 0), (made.Status, made.Goods.ToString(), made.Terms.Margin));
        Assert.Equal(["7"], made.ToKeys().Blocks["Goods"]);
    }

    private static Good[] Load() =>
    [
        new() { Id = 1, Brand = "A", Margin = 10 }, new() { Id = 2, Brand = "A", Margin = 8 },
        new() { Id = 3, Brand = "B", Margin = 6 }, new() { Id = 4, Brand = "B", Margin = 2 },
    ];

    private static Good[] Numbered(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(id => new Good { Id = id, Margin = id * 37 % 23 - 12 })];

    private readonly record struct Sku(int Number);

    // An entity, which compares by reference.
    private sealed class Good
    {
        public int Id { get; init; }

        public string Brand { get; init; } = "";

        public decimal Margin { get; init; }
    }

    [FactorizedProblem]
    private sealed partial class Shelf(Good[] goods)
    {
        private const int Places = 2;

        [Block(Key = nameof(Good.Id)), Limit(AtMost = nameof(Places)), Limit(AtMost = 1, Per = nameof(Good.Brand))]
        private Good[] Goods => goods;

        [Term]
        private static decimal Margin(Selection<Good> goods) => goods.Sum(good => good.Margin);

        [Term]
        private static decimal Handling(Selection<Good> goods) => -goods.Count;
    }

    [FactorizedProblem]
    private sealed partial record Pairs(
        [property: Block(Key = nameof(Good.Id))] Good[] Left, [property: Block(Key = nameof(Good.Id))] Good[] Right)
    {
        [Term]
        private static decimal Match(Selection<Good> left, Selection<Good> right) =>
            left.Sum(good => good.Margin) * right.Sum(good => good.Margin);
    }

    [FactorizedProblem]
    private sealed partial record Boxes([property: Block(Key = nameof(Tuple<object>.Item1))] Tuple<object>[] All)
    {
        [Term]
        private static int Count(Selection<Tuple<object>> all) => all.Count;
    }

    [FactorizedProblem]
    private sealed partial record Mean([property: Block, Limit(Exactly = 2)] decimal[] Numbers)
    {
        [Term]
        private static decimal Average(Selection<decimal> numbers) => numbers.Sum(n => n) / numbers.Count;
    }

    [FactorizedProblem]
    private sealed partial record Traced([property: Block, Limit(AtLeast = 1)] int[] Numbers)
    {
        [Term]
        private static long Total(Selection<int> numbers) => numbers.Sum(n => n);
    }

    private sealed class FakeShelf(Shelf.Solution answer) : IFactorizedProblem<Shelf.Solution>
    {
        public Shelf.Solution Solve(SolveOptions? options, CancellationToken cancellationToken) => answer;

        public Task<Shelf.Solution> SolveAsync(SolveOptions? options, CancellationToken cancellationToken) => Task.FromResult(answer);
    }

    private sealed class Reports : List<SolveProgress>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value);
    }

    [JsonSerializable(typeof(SelectionKeys))]
    private sealed partial class KeysContext : JsonSerializerContext;
}
