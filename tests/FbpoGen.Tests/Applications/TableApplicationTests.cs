using FbpoGen.Applications;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Applications;

public class TableApplicationTests
{
    private static readonly SolveOptions AtOnce = new() { TimeLimit = TimeSpan.Zero };

    [Fact]
    public void Single_blocks_match_brute_force()
    {
        for (int seed = 0; seed < 42; seed++)
        {
            var small = new SmallTable(seed);
            Check(Patterns.MaxSumSubmatrix, masks => small.Inside(masks).Sum());
            Check(Patterns.CutNorm, masks => Math.Abs(small.Inside(masks).Sum()));
            Check(Patterns.HeaviestBiclique, masks => small.Inside(masks).Contains(0) ? long.MinValue : small.Inside(masks).Sum());

            void Check(Func<Table, SolveOptions?, CancellationToken, SubmatrixResult> find, Func<int[], long> twiceValue)
            {
                var best = new Rational(small.Choices.Max(twiceValue), 2);
                SubmatrixResult result = find(small.Table, null, default), stopped = find(small.Table, AtOnce, default);
                AssertOptimal(best, result);
                Assert.True(stopped.ExactBound >= best);
                foreach (SubmatrixResult answer in new[] { result, stopped })
                    Assert.Equal(new Rational(twiceValue(SmallTable.MasksOf(answer.Indices)), 2).CanonicalForm, answer.ExactValue);
            }
        }
    }

    [Fact]
    public void Bell_bounds_match_brute_force_in_every_form()
    {
        for (int seed = 0; seed < 84; seed++)
        {
            var small = new SmallTable(seed);
            var form =
                new BellNotation { Domain = (Domain)(seed / 3 % 2), HasMarginals = seed / 6 % 2 == 1, Sense = (Sense)(seed / 12 % 2) };
            long[] values = [.. small.Choices.Where(masks => !form.HasMarginals || masks.All(mask => mask % 2 == 1)).Select(Twice)];
            var best = new Rational(form.Sense == Sense.Maximize ? values.Max() : values.Min(), 2);
            BellResult result = Bell.LocalBound(small.Table, form);
            AssertOptimal(best, result);
            Assert.Equal(best.CanonicalForm, ValueOf(result));

            // A poor approximation still gives a true value and a true bound.
            BellResult nearby = Bell.LocalBound(small.Table.WithApproximateRank(1 + seed % 2), form);
            Assert.Equal(nearby.ExactValue, ValueOf(nearby));
            Assert.True(form.Sense == Sense.Maximize ? nearby.ExactBound >= best : nearby.ExactBound <= best);
            Assert.True(!form.HasMarginals || nearby.Outcomes.All(party => party[0] == 1));

            long Twice(int[] masks) => form.Domain == Domain.Binary
                ? small.Inside(masks).Sum()
                : small.Entries.Select((entry, p) => entry!.Value * (small.Outside(masks, p) % 2 == 0 ? 1 : -1)).Sum();

            Rational ValueOf(BellResult found) =>
                new Rational(
                    Twice([.. found.Outcomes.Select(party => party.Select((outcome, k) => outcome == 1 ? 1 << k : 0).Sum())]),
                    2).CanonicalForm;
        }
    }

    [Theory]
    [InlineData(1, new[] { 4, 5 })]
    [InlineData(1, new[] { 2, 3, 3 })]
    [InlineData(2, new[] { 3, 3 })]
    [InlineData(2, new[] { 2, 2, 2 })]
    [InlineData(3, new[] { 2, 2 })]
    public void Factorizations_match_brute_force(int rank, int[] shape)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var small = new SmallTable(seed, shape, hasMissing: seed >= 8);
            long[] covers = [.. small.Choices.Select(CoverOf).Distinct()];
            IEnumerable<long[]> all = Enumerable.Range(0, rank).Aggregate(
                (IEnumerable<long[]>)[[]], (sets, _) => sets.SelectMany(set => covers.Select(cover => (long[])[.. set, cover])));
            foreach (int most in new[] { 1, rank })
            {
                FactorizationResult result = most == 1
                    ? Factorization.Boolean(small.Table, rank)
                    : Factorization.Binary(small.Table, rank);
                AssertOptimal(new Rational(all.Min(FourTimesError), 4), result);
                Assert.Equal(rank, result.Components.Count);
                long found = FourTimesError([.. result.Components.Select(component => CoverOf(SmallTable.MasksOf(component)))]);
                Assert.Equal(new Rational(found, 4).CanonicalForm, result.ExactValue);

                long FourTimesError(long[] set) =>
                    small.Entries.Select((entry, p) => entry - 2 * Math.Min(most, set.Sum(cover => cover >> p & 1)))
                        .Sum(miss => miss * miss ?? 0);
            }

            long CoverOf(int[] masks) => small.Cells.Select((_, p) => small.Outside(masks, p) == 0 ? 1L << p : 0).Sum();
        }
    }

    [Fact]
    public void Two_blocks_give_the_identity_exactly() =>
        AssertOptimal(0, Factorization.Binary(Table.From(new[,] { { 1, 0 }, { 0, 1 } }), 2));

    [Fact]
    public void L1_components_match_brute_force()
    {
        for (int seed = 0; seed < 18; seed++)
        {
            var small = new SmallTable(seed, [7, 3]);
            var scaling = (ColumnScaling)(seed / 3 % 3);
            double[][] columns = [.. Enumerable.Range(0, 3)
                .Select(j => Scale([.. small.Entries.Where((_, p) => p % 3 == j).Select(entry => entry!.Value / 2.0)]))];
            IReadOnlyList<L1PcaResult> components = L1Pca.Components(small.Table, 3, scaling);
            Assert.Equal(components[0].ExactValue, L1Pca.FirstComponent(small.Table, scaling).ExactValue);
            foreach (L1PcaResult result in components)
            {
                double[] along =
                    [.. Enumerable.Range(0, 7).Select(i => columns.Zip(result.Direction, (column, q) => column[i] * q).Sum())];
                double ValueAt(int mask) =>
                    columns.Sum(column => Math.Pow(column.Select((x, i) => (mask >> i & 1) == 1 ? x : -x).Sum(), 2));
                Assert.Equal(SolveStatus.Optimal, result.Status);
                Assert.Equal(Enumerable.Range(0, 128).Max(ValueAt), result.Value, 1e-9);
                Assert.Equal(Math.Sqrt(result.Value), along.Zip(result.Signs, (x, sign) => x * sign).Sum(), 1e-9);
                columns = [.. columns.Select((column, j) => column.Select((x, i) => x - along[i] * result.Direction[j]).ToArray())];
            }

            double[] Scale(double[] column)
            {
                double mean = scaling == ColumnScaling.None ? 0 : column.Average();
                double deviation = scaling == ColumnScaling.Standardize
                    ? Math.Sqrt(column.Average(x => (x - mean) * (x - mean)))
                    : 1;
                return [.. column.Select(x => deviation == 0 ? 0 : (x - mean) / deviation)];
            }
        }
    }

    [Fact]
    public void Quadratic_problems_match_brute_force()
    {
        for (int seed = 0; seed < 9; seed++)
        {
            SmallTable xy = new(seed, [3, 4]), yz = new(seed + 1, [4, 2]), xz = new(seed + 2, [3, 2]);
            Block x = new("x", 3), y = new("y", 4), z = new("z", 2);
            int[] c = [2, -3, 1], d = [-1, 0, 2, -2];
            AssertOptimal(
                new Rational(xy.Choices.Max(Bipartite), 2), Quadratic.SolveBipartite(xy.Table, Weights.From(c), Weights.From(d)));

            Solution least = Quadratic.Solve(
                [(x, y, xy.Table), (y, z, yz.Table), (x, z, xz.Table)], [new(x, Weights.From(c)), new(y, Weights.From(d))],
                    Sense.Minimize);
            long expected = xy.Choices.Min(masks => Bipartite(masks) + Enumerable.Range(0, 4)
                .Min(m => yz.Inside([masks[1], m]).Sum() + xz.Inside([masks[0], m]).Sum()));
            Assert.Equal(new Rational(expected, 2).CanonicalForm, least.ExactValue);

            long Bipartite(int[] masks) =>
                xy.Inside(masks).Sum() + 2 * c.Where((_, k) => (masks[0] >> k & 1) == 1)
                    .Sum() + 2 * d.Where((_, k) => (masks[1] >> k & 1) == 1).Sum();
        }
    }

    [Theory]
    [InlineData(new[] { 90, 70 }, 3)]
    [InlineData(new[] { 12, 14, 10 }, 2)]
    public void A_rounded_table_is_recognized_and_solved_with_a_small_proved_gap(int[] shape, int rank)
    {
        var random = new Random(1);
        double[][,] factors = [.. shape.Select(size => new double[size, rank])];
        foreach (double[,] factor in factors)
        {
            for (int p = 0; p < factor.Length; p++)
                factor[p / rank, p % rank] = random.Next(-9999, 9999) / 4096.0;
        }

        Table exact = Table.FromFactors([.. factors.Select(Table.From)]);
        Table rounded = Table.FromDense(
            shape, Weights.From(exact.ToDense().Entries.Select(entry => Math.Round((decimal)(double)entry, 5))));
        Assert.Equal(rank, rounded.FindApproximateRank());
        Assert.Null(new SmallTable(3, [20, 20]).Table.FindApproximateRank());

        SubmatrixResult result = Patterns.CutNorm(rounded.WithApproximateRank(rank));
        Assert.InRange(result.Gap, 0, 1e-4);
        Assert.InRange(Patterns.CutNorm(exact).Value / result.Value, 1 - 1e-5, 1 + 1e-5);
    }

    [Fact]
    public void The_remainder_bound_allows_for_what_doubles_cannot_see()
    {
        // As a double the entry is 2¹⁰⁰, so the computed remainder is zero.
        System.Numerics.BigInteger large = System.Numerics.BigInteger.One << 100;
        for (int extra = 1; extra < 40; extra += 13)
        {
            Table table = Table.FromDense([1, 1], Weights.From(new[] { large + extra }));
            Assert.True(Patterns.MaxSumSubmatrix(table.WithApproximateRank(1)).ExactBound >= large + extra);
        }
    }

    [Fact]
    public void Cells_match_the_signs_found_on_a_fine_grid()
    {
        int[,] lines = { { 1, 0, 0 }, { 0, 1, 0 }, { 1, 1, 1 }, { 2, 2, 2 }, { 1, 1, 0 }, { 0, 0, 0 }, { 0, 0, 3 }, { 1, -1, 1 } };
        string[] expected = [.. Enumerable.Range(0, 80 * 80).Select(p => (X: p / 80 * 0.1 - 3.987, Y: p % 80 * 0.1 - 3.951))
            .Select(point => string.Concat(Enumerable.Range(0, 8)
            .Select(k => "-0+"[1 + Math.Sign(lines[k, 0] * point.X + lines[k, 1] * point.Y - lines[k, 2])])))
            .Distinct().Order(StringComparer.Ordinal)];
        CellsResult result = Cells.List(Table.From(lines), isAffine: true);
        AssertOptimal(expected.Length, result);
        Assert.Equal(expected, result.Signs.Order(StringComparer.Ordinal));
        Assert.Equal(["0"], Cells.List(Table.From(new int[1, 2])).Signs);

        Table resonance = Table.FromDense([15, 4], Weights.From(Enumerable.Range(4, 60).Select(p => p / 4 >> p % 4 & 1)));
        AssertOptimal(370, Cells.Count(resonance));
        Assert.Equal(370, Cells.List(resonance, options: new() { Threads = 3 }).Signs.Distinct().Count());
        Assert.True(
            Cells.Count(resonance, options: AtOnce) is { StopReason: StopReason.TimeLimit } stopped && stopped.ExactBound >= 370);
    }

    [Fact]
    public void A_large_arrangement_is_counted_at_a_low_rank_and_refused_at_a_high_one()
    {
        static Table Of(Func<int, int, int> entry) =>
            Table.FromDense([150, 150], Weights.From(Enumerable.Range(0, 150 * 150).Select(p => entry(p / 150, p % 150))));

        // The rows are 150 different lines through the origin of one plane.
        AssertOptimal(300, Cells.Count(Of((row, column) => row * column + 1)));
        AssertOptimal(1, Cells.Count(Of((_, _) => 0)));
        Assert.Contains(
            "rank above 24",
            Assert.ThrowsAny<ArgumentException>(() => Cells.Count(Of((row, column) => row == column ? 1 : 0))).Message);
    }

    // Two planes are repeated, and the last row is a third, which is independent of them.
    [Theory]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(5000)]
    public void A_hyperplane_that_raises_the_rank_counts_however_late_it_comes(int rows)
    {
        int Entry(int row, int column) => column == (row == rows - 1 ? 2 : row % 2) ? row + 1 : 0;
        Weights normals = Weights.From(Enumerable.Range(0, 3 * rows).Select(p => Entry(p / 3, p % 3)));
        AssertOptimal(8, Cells.Count(Table.FromDense([rows, 3], normals)));
    }

    private static void AssertOptimal(Rational expected, SolveResult result) =>
        Assert.Equal((SolveStatus.Optimal, expected.CanonicalForm), (result.Status, result.ExactValue));
}
