using System.Globalization;
using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Tests;

public class ExactTests
{
    [Fact]
    public void Doubles_survive_the_round_trip_through_fractions()
    {
        var random = new Random(1);
        IEnumerable<double> values = Enumerable.Range(0, 2000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));
        foreach (double value in values.Where(double.IsFinite).Concat([0, double.Epsilon, -double.MaxValue, 0.1]))
            Assert.Equal(value, Exact.ToDouble(Exact.FromDouble(value)));
    }

    [Fact]
    public void Fractions_round_as_the_runtime_parses_them()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 2000; trial++)
        {
            long digits = random.NextInt64();
            int exponent = random.Next(-350, 310);
            Rational value = exponent < 0
                ? new(digits, BigInteger.Pow(10, -exponent))
                : new(digits * BigInteger.Pow(10, exponent), 1);
            Assert.Equal(double.Parse(FormattableString.Invariant($"{digits}e{exponent}"), provider: null), Exact.ToDouble(value));
        }
    }

    [Fact]
    public void Weights_of_mixed_kinds_keep_their_exact_values()
    {
        var builder = new WeightsBuilder();
        builder.Add(3L);
        builder.Add(0.1);
        builder.Add(-1.25m);
        builder.Add(new Rational(2, 3));
        builder.AddScientific(7, 30);
        builder.Add(long.MinValue);

        Rational[] expected =
        [
            3, new(3602879701896397, 36028797018963968), new(-5, 4), new(2, 3), new(7 * BigInteger.Pow(10, 30), 1), long.MinValue,
        ];
        Assert.Equal(expected, builder.Build());
    }

    [Fact]
    public void Weights_keep_their_values_as_their_common_unit_gets_finer_or_is_given_up()
    {
        var random = new Random(4);
        for (int run = 0; run < 2000; run++)
        {
            var builder = new WeightsBuilder(random.Next(4));
            List<Rational> expected = [];
            for (int k = 0; k < 6; k++)
            {
                long digits = (random.NextInt64() >> random.Next(run % 2 == 0 ? 40 : 0, 64)) * random.Next(-1, 2);
                (int places, int radix) = (random.Next(run % 29), random.Next(3) == 0 ? 2 : 10);
                expected.Add(new Rational(radix == 2 ? digits >> 10 : digits, BigInteger.Pow(radix, places)).CanonicalForm);
                if (random.Next(4) == 0)
                    builder.Add(expected[^1]);
                else if (radix == 2)
                    builder.Add(Math.ScaleB(digits >> 10, -places));
                else
                    builder.Add(digits * new decimal(1, 0, 0, isNegative: false, (byte)places));
            }

            Assert.Equal(expected, builder.Build());
        }
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-1200")]
    [InlineData("15.25")]
    [InlineData("-0.0000000000000000000000000016")]
    [InlineData("4611686018427387.903")]
    [InlineData("46116860184273879.0625")]
    public void An_exact_decimal_is_given_back_with_no_trailing_zeros(string text)
    {
        Rational value = Exact.FromDecimal(decimal.Parse(text, CultureInfo.InvariantCulture));

        Assert.Equal(text, ResultConversion.To<decimal>(value, direction: 1)?.ToString(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_basis_has_the_rank_of_its_vectors_and_reproduces_each()
    {
        var random = new Random(3);
        for (int rank = 1; rank <= 6; rank++)
        {
            IntegerVector[] hidden =
            [
                .. Enumerable.Range(0, rank).Select(
                    _ => IntegerVector.Own(Enumerable.Range(0, 12).Select(_ => random.NextInt64(-1L << 40, 1L << 40)).ToArray())),
            ];
            var basis = new ExactBasis();
            for (int trial = 0; trial < 12; trial++)
            {
                var vector = IntegerVector.Combine(hidden, [.. hidden.Select(_ => (BigInteger)random.Next(-99, 100))]);
                Combination found = basis.Add(vector);
                Assert.Equal(vector.Times(found.Denominator), IntegerVector.Combine(basis.Vectors, found.Numerators));
            }

            Assert.Equal(rank, basis.Rank);
        }
    }

    [Fact]
    public void A_basis_is_not_misled_by_multiples_of_its_prime_or_by_positions_that_it_does_not_sample()
    {
        static int RankOf(params long[][] vectors)
        {
            var basis = new ExactBasis();
            foreach (IntegerVector vector in vectors.Select(IntegerVector.Own))
            {
                Combination found = basis.Add(vector);
                Assert.Equal(vector.Times(found.Denominator), IntegerVector.Combine(basis.Vectors, found.Numerators));
            }

            return basis.Rank;
        }

        static long[] At(params int[] ones) => [.. Enumerable.Range(0, 640).Select(k => ones.Contains(k) ? 1L : 0)];
        Assert.Equal(2, RankOf([1, 2, 3], [1, 2 + (long)int.MaxValue, 3], [0, 1, 0]));
        Assert.Equal(3, RankOf([1, 2, 3], [1, 2 + (long)int.MaxValue, 3], [0, 1, 0], [0, 0, 1]));
        Assert.Equal(3, RankOf(At(0), At(0, 1), At(1), At(10), At(0, 1, 10)));
    }
}
