using System.Numerics;
using FbpoGen.Methods.Branching;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Tests.Bounds;

/// <summary>The errors of the tables that stand in for a problem, each on data that uses it up.</summary>
public class RoundedTableTests
{
    private static WorkMeter Meter => new(Exactly.Never);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_expanded_entry_is_within_the_stated_error(bool hasTermsThatCancel)
    {
        var random = new Random(1);
        IntegerTerm Term(int power) => Product(Huge(random, 5, power), Huge(random, 6, power));
        IntegerTerm[] terms = [Term(2), Term(2), Term(2)];
        IntegerTerm large = Term(6);
        ExpandedTable table = ExpandedTable.Expand(
            Plan(hasTermsThatCancel ? [large, .. terms, large with { Coefficient = -1 }] : terms), Meter);
        for (int at = 0; at < 5 * 6; at++)
        {
            BigInteger truth = terms.Aggregate(
                BigInteger.Zero, (sum, term) => sum + term.Factors[0]!.Weights[at / 6] * term.Factors[1]!.Weights[at % 6]);
            Exactly.AssertWithin(new Rational(truth, table.Unit), table.Entries[at / 6 * 7 + at % 6], table.Error);
        }
    }

    [Fact]
    public void Rounding_adds_to_the_error_that_an_entry_already_has()
    {
        Quantization rounding = Quantization.For(new ExpandedTable([1000.5, 0], 1, Error: 0.25), Lanes(1), Meter);
        Assert.Equal(0, rounding.Shift);
        Exactly.AssertWithin(Exactly.Of(1000.75), Math.Round(1000.5), rounding.Error);
    }

    [Fact]
    public void Rows_that_all_round_up_still_add_up_without_overflow()
    {
        // Each column adds up to just under the limit, and passes it once its entries are rounded.
        const int Rows = 4096, Items = 16, Limit = int.MaxValue / Items;
        const double Entry = Limit / Rows + 0.6;
        double[] entries = [.. Enumerable.Repeat(Entry, Rows * (Items + 1))];
        Quantization rounding = Quantization.For(new ExpandedTable(entries, 1, Error: 0.01), Lanes(Items), Meter);
        Assert.Equal(4, rounding.EntryBytes);
        Assert.InRange(Rows * Math.Round(Math.ScaleB(Entry, -rounding.Shift)), 0, Limit);
    }

    [Fact]
    public void The_margin_covers_rows_and_lanes_that_all_round_the_same_way()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20; trial++)
        {
            BigInteger entry = Huge(random, 1, 2)[0];
            BranchPlan plan = Plan([Product([.. Enumerable.Repeat(BigInteger.One, 30)], [.. Enumerable.Repeat(entry, 30)])]);
            RowTable table = RowTable.Build(plan, VectorWidths.Widest, Meter)!;
            long rounded = 30 * 30 * table.Kernel.Get(table.Rows[0], 0, 0);
            Assert.True(table.Need(30 * 30 * entry) <= rounded && table.Worth(rounded) >= 30 * 30 * entry);
        }
    }

    [Fact]
    public void A_gain_whose_sign_is_lost_in_rounding_is_worked_out_exactly()
    {
        // Every item's entries add up to 1, so all should be chosen once all three rows are.
        var random = new Random(3);
        BigInteger[] first = Huge(random, 40, 2), second = Huge(random, 40, 2);
        BranchPlan plan = Plan([
            Product([1, 0, 0], first), Product([0, 1, 0], second), Product([0, 0, 1], [.. first.Zip(second, (a, b) => 1 - a - b)])]);
        RowTable table = RowTable.Build(plan, VectorWidths.Widest, Meter)!;
        var evaluator = new Evaluator(table, Meter);
        Rows sum = table.NewRows(1);
        for (int row = 0; row < 3; row++)
            evaluator.Add(sum, 0, 0, table.Rows, row, 1, 1);
        Assert.Equal(40, new LeafReader(evaluator).ReadBest([1, 1, 1], sum, 0, value: 0).Value);
    }

    [Fact]
    public void A_remainder_s_bound_counts_the_entries_that_vanish_when_added_up()
    {
        const int Size = 100;
        double[] entries =
            [1024, .. Enumerable.Repeat(0.0, Size), 512, .. Enumerable.Repeat(Math.ScaleB(1, -45), Size * Size - Size - 2)];
        var model = new LowRankModel(Table.FromDense([Size, Size], Weights.From(entries)).Core.ToDense(), rank: 1);
        Term term = Assert.Single(model.ToTerms([new Block("rows", Size), new Block("columns", Size)]));
        Rational positive = entries
            .Select((entry, at) =>
                Exactly.Of(entry) - term.Coefficient * term.Factors[0].Weights[at / Size] * term.Factors[1].Weights[at % Size])
            .Where(rest => rest.Sign > 0)
            .Sum();
        Assert.True(model.Positive >= positive);
    }

    private static BigInteger[] Huge(Random random, int count, int power) =>
        [.. Enumerable.Range(0, count).Select(_ => BigInteger.Pow(random.NextInt64(), power))];

    private static LaneLayout Lanes(int items) => new(new IntegerBlock("y", items, null));

    private static IntegerTerm Product(BigInteger[] rows, BigInteger[] columns) =>
        new(1, [new IntegerForm(IntegerVector.Own(rows), 0), new IntegerForm(IntegerVector.Own(columns), 0)]);

    private static BranchPlan Plan(IntegerTerm[] terms) => BranchPlan.For(
        new IntegerProblem([.. terms[0].Factors.Select(form => new IntegerBlock("x", form!.Weights.Length, null))], terms),
        [0, 1],
        ordersByGain: false)!;
}
