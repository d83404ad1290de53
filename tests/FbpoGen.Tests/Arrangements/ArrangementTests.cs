using System.Numerics;
using FbpoGen.Arrangements;
using FbpoGen.Numerics;

namespace FbpoGen.Tests.Arrangements;

public class ArrangementTests
{
    [Fact]
    public void Cells_are_the_sign_vectors_that_elimination_finds_feasible()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            int dimension = random.Next(1, 5);
            BigInteger[][] normals = RandomRows(random, random.Next(0, 8), dimension, random.Next(1, 3));
            Assert.Equal(BruteForce(normals), Cells(normals, dimension).Order());
        }
    }

    // A change of basis and positive scales leave the cells alone, but bury every exact zero in rounding errors.
    // This fails without the error that a determinant inherits, or the rounding of a pivot step.
    [Theory]
    [InlineData(5)]
    [InlineData(11)]
    [InlineData(20)]
    [InlineData(40)]
    [InlineData(70)]
    [InlineData(2700)]
    public void Large_entries_do_not_hide_degeneracy(int bits)
    {
        var random = new Random(bits);
        for (int trial = 0; trial < (bits > 100 ? 3 : 150); trial++)
        {
            int rank = random.Next(2, 6), dimension = rank + random.Next(2);
            BigInteger[][] normals = RandomRows(random, 11, rank, trial % 3 == 0 ? 3 : 1);
            BigInteger[][] map = Table(dimension, rank, (_, _) => Large(random, bits) - Large(random, bits));
            if (Create(map, rank).Rank < rank)
                continue;
            if (trial % 4 == 1)
                map[0] = [.. map[0].Zip(map[1], (a, b) => a + (b << bits))];
            BigInteger[] scales = [.. normals.Select(_ => trial % 2 == 0 ? 1 : Large(random, random.Next(1, bits)) + 1)];
            BigInteger[][] mapped = Table(normals.Length, dimension, (k, i) => scales[k] * Dot(map[i], normals[k]));
            Assert.Equal(Cells(normals, rank).Order(), Cells(mapped, dimension).Order());
        }
    }

    // Nearly parallel normals cancel in a pivot step, which magnifies the error that the step inherits.
    [Fact]
    public void A_pivot_that_cancels_does_not_hide_degeneracy()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 100; trial++)
        {
            BigInteger[][] normals = Table(12, 5, (k, i) => (k * 7 + i) % 3 == 0 ? 0 : random.Next(-1, 2));
            BigInteger[][] map = Table(5, 5, (_, j) => Large(random, 80 + (4 - j) * (1 + trial % 6)));
            BigInteger[][] mapped = Table(12, 5, (k, i) => Dot(map[i], normals[k]));
            Assert.Equal(Cells(normals, 5).Order(), Cells(mapped, 5).Order());
        }
    }

    // The last entry underflows to zero, so only the exact rows know its sign.
    [Fact]
    public void An_entry_far_below_the_range_of_doubles_still_counts()
    {
        BigInteger huge = BigInteger.Pow(10, 800);
        Assert.Equal(6, Cells([[huge, 0], [0, huge], [huge, 1]], 2).Count);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(52)]
    [InlineData(200)]
    public void Nearly_degenerate_normals_are_told_apart(int bits)
    {
        var random = new Random(bits);
        for (int trial = 0; trial < 15; trial++)
        {
            BigInteger scale = Large(random, bits);
            BigInteger[][] normals = Table(7, 3, (_, _) => scale * random.Next(-1, 2) + random.Next(-1, 2));
            Assert.Equal(BruteForce(normals), Cells(normals, 3).Order());
        }
    }

    [Theory]
    [InlineData(9000, 2)]
    [InlineData(150, 3)]
    [InlineData(30, 5)]
    [InlineData(14, 11)]
    [InlineData(12, 12)]
    public void General_position_gives_the_known_count(int count, int dimension)
    {
        // Any few points of the moment curve are independent.
        BigInteger[][] normals =
            Table(count, dimension, (k, i) => BigInteger.Pow(k * 7919 % count - count / 2, i) * (k % 3 == 0 ? -1 : 1));
        long expected = 0;
        for (long i = 0, ways = 1; i < dimension; ways = ways * (count - 1 - i) / ++i)
            expected += 2 * ways;
        List<BigInteger> cells = Cells(normals, dimension);
        Assert.Equal(expected, cells.Count);
        Assert.Equal(expected, cells.Distinct().Count());
    }

    [Theory]
    [InlineData("A5", 720)]
    [InlineData("B5", 3840)]
    [InlineData("D5", 1920)]
    [InlineData("F4", 1152)]
    [InlineData("G2", 12)]
    [InlineData("R4", 370)]
    [InlineData("R5", 11292)]
    public void Coxeter_and_resonance_arrangements_have_their_known_counts(string name, int expected)
    {
        int dimension = name[1] - '0' + (name[0] is 'A' or 'G' ? 1 : 0);
        BigInteger[][] normals =
            [.. Table((int)Math.Pow(5, dimension), dimension, (k, i) => k / (int)Math.Pow(5, i) % 5 - 2).Where(IsNormal)];
        List<BigInteger> cells = Cells(normals, dimension);
        Assert.Equal(expected, cells.Count);
        Assert.Equal(expected, cells.Distinct().Count());

        bool IsNormal(BigInteger[] v) => (name[0], (int)Dot(v, v), (int)v.Aggregate(BigInteger.Add)) switch
        {
            ('A', 2, 0) or ('B', 1 or 2, _) or ('D', 2, _) or ('F', 2 or 4, _) or ('G', 2 or 6, 0) => true,
            ('R', var square, var sum) => square == sum,
            _ => false,
        };
    }

    [Fact]
    public void Parts_divide_the_cells_and_a_half_has_one_of_each_opposite_pair()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            int dimension = random.Next(1, 7);
            BigInteger[][] normals = RandomRows(random, random.Next(1, 13), dimension, 1 + trial % 4);
            Arrangement arrangement = Create(normals, dimension);
            var half = new Collector([], int.MaxValue);
            for (long piece = 0, step; piece < arrangement.PieceCount; piece += step)
                Assert.True(arrangement.Visit<LoopingArrangementKernel, Collector>(ref half, true, piece, step = random.Next(1, 9)));
            BigInteger all =
                normals.Select((normal, k) => Dot(normal, normal).IsZero ? 0 : BigInteger.One << k).Aggregate(BigInteger.Add);
            IEnumerable<BigInteger> opposites = all.IsZero ? [] : half.Cells.Select(cell => cell ^ all);
            Assert.Equal(Cells(normals, dimension).Order(), half.Cells.Concat(opposites).Order());
        }
    }

    [Fact]
    public void A_visitor_can_stop_by_either_method()
    {
        Arrangement arrangement = Create(RandomRows(new Random(3), 300, 9, 1000), 9);
        var few = new Collector([], 5);
        Assert.False(arrangement.Visit<LoopingArrangementKernel, Collector>(ref few, false, 0, arrangement.PieceCount));
        Assert.Equal(5, few.Cells.Count);
        var impatient = default(Impatient);
        Assert.False(arrangement.Visit<LoopingArrangementKernel, Impatient>(ref impatient, false, 0, arrangement.PieceCount));
        Assert.Equal(3, impatient.Polls);
    }

    [Fact]
    public void No_coordinates_leave_one_cell() => Assert.Equal([BigInteger.Zero], Cells([], 0));

    private static BigInteger[][] Table(int rows, int columns, Func<int, int, BigInteger> entry) =>
        [.. Enumerable.Range(0, rows).Select(k => Enumerable.Range(0, columns).Select(i => entry(k, i)).ToArray())];

    private static BigInteger[][] RandomRows(Random random, int rows, int columns, int range) =>
        Table(rows, columns, (_, _) => random.Next(-range, range + 1));

    private static BigInteger Large(Random random, int bits)
    {
        byte[] bytes = new byte[bits / 8 + 1];
        random.NextBytes(bytes);
        return new BigInteger(bytes, isUnsigned: true) >> (8 * bytes.Length - bits);
    }

    private static BigInteger Dot(BigInteger[] a, BigInteger[] b) => a.Zip(b, BigInteger.Multiply).Aggregate(BigInteger.Add);

    private static Arrangement Create(BigInteger[][] normals, int dimension) =>
        new([.. Table(dimension, normals.Length, (i, k) => normals[k][i]).Select(IntegerVector.Own)]);

    private static List<BigInteger> Cells(BigInteger[][] normals, int dimension)
    {
        Arrangement arrangement = Create(normals, dimension);
        var collector = new Collector([], int.MaxValue);
        Assert.True(arrangement.Visit<LoopingArrangementKernel, Collector>(ref collector, false, 0, arrangement.PieceCount));
        return collector.Cells;
    }

    private static IEnumerable<BigInteger> BruteForce(BigInteger[][] normals)
    {
        int[] live = [.. Enumerable.Range(0, normals.Length).Where(k => normals[k].Any(entry => !entry.IsZero))];
        return Enumerable.Range(0, 1 << normals.Length)
            .Where(cell => (cell & ~live.Sum(k => 1 << k)) == 0)
            .Where(cell =>
                IsFeasible([.. live.Select(k => Array.ConvertAll(normals[k], entry => (cell >> k & 1) == 1 ? entry : -entry))]))
            .Select(cell => (BigInteger)cell);
    }

    // Fourier-Motzkin elimination on the strict inequalities ⟨row, x⟩ > 0.
    private static bool IsFeasible(BigInteger[][] rows)
    {
        if (rows.Length == 0 || rows.Any(row => row.All(entry => entry.IsZero)))
            return rows.Length == 0;
        IEnumerable<BigInteger[]> sums =
            from up in rows
            from down in rows
            where up[0] > 0 && down[0] < 0
            select up.Zip(down, (u, d) => d * up[0] - u * down[0]).ToArray();
        return IsFeasible([.. rows.Where(row => row[0].IsZero).Concat(sums).Select(row => row[1..])]);
    }

    private readonly record struct Collector(List<BigInteger> Cells, int Most) : ICellVisitor
    {
        public bool Visit(ReadOnlySpan<ulong> positive)
        {
            Cells.Add(new BigInteger(System.Runtime.InteropServices.MemoryMarshal.AsBytes(positive), isUnsigned: true));
            return Cells.Count < Most;
        }

        public bool KeepGoing() => true;
    }

    private struct Impatient : ICellVisitor
    {
        public int Polls;

        public readonly bool Visit(ReadOnlySpan<ulong> positive) => true;

        public bool KeepGoing() => ++Polls < 3;
    }
}
