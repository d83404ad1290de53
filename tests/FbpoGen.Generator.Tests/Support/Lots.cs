using System.Numerics;
using Rationals;

namespace FbpoGen.Generator.Tests.Support;

/// <summary>An item with the same few numbers in one of three types, and exactly.</summary>
public sealed record Lot(int Id, int Group, long[] Longs, decimal[] Decimals, double[] Doubles, Rational[] Exact);

/// <summary>A block's items, and the limits that it has if its class gives it any.</summary>
public sealed record Stock(Lot[] Lots, int Least, int Most, int LeastEach, int MostEach, Lot[] Required, Lot[] Forbidden);

internal enum LotKind
{
    /// <summary>Unrelated numbers, of mixed scales if the type has those.</summary>
    Plain,

    /// <summary>Only −1, 0 and 1.</summary>
    Tiny,

    /// <summary>Small multiples of two items, and their sums.</summary>
    Coplanar,

    /// <summary>Numbers near 10⁹ that differ in their last digit, so that doubles cannot order their directions.</summary>
    NearlyParallel,

    /// <summary>Numbers whose sums or products come close to the range of long or of Int128, on either side.</summary>
    Edge,
}

/// <summary>Makes synthetic blocks.</summary>
internal sealed class Lots(Random random, string type, LotKind kind, int edgeBits)
{
    public const int Columns = 4;

    public Stock Stock(int size)
    {
        long[][] seeds = [.. Enumerable.Range(0, 2).Select(_ => Row(() => random.Next(-3, 4)))];
        (int sign, long top) = (random.Next(-1, 2), 1L << edgeBits);
        long[] Integers() => kind switch
        {
            LotKind.Plain => Row(() => random.Next(-60, 61)),
            LotKind.Tiny => Row(() => random.Next(-1, 2)),
            LotKind.Coplanar => Mix(seeds, random.Next(-2, 3), random.Next(-1, 2)),
            LotKind.NearlyParallel => Mix([Row(() => 1_000_000_000), Row(() => random.Next(3))], random.Next(2) * 2 - 1, 1),
            _ => Row(() => (sign == 0 ? random.Next(2) * 2 - 1 : sign) * (top - 1 - random.NextInt64(top / 4))),
        };

        Lot[] lots = [.. Enumerable.Range(0, size).Select(id => Lot(id, Integers()))];
        Lot[] Few() => size > 0 && random.Next(6) == 0 ? [lots[random.Next(size)]] : [];
        int least = random.Next(3) == 0 ? random.Next(size + 1) : 0, leastEach = random.Next(4) == 0 ? 1 : 0;
        return new Stock(lots, least, least + random.Next(size + 2), leastEach, leastEach + random.Next(size / 2 + 2), Few(), Few());
    }

    private static long[] Row(Func<long> next) => [.. Enumerable.Range(0, Columns).Select(_ => next())];

    private static long[] Mix(long[][] rows, int first, int second) => [.. rows[0].Zip(rows[1], (a, b) => first * a + second * b)];

    private Lot Lot(int id, long[] integers)
    {
        // Scaling a whole item keeps it parallel to others. A double keeps only 53 bits.
        int itemScale = kind is LotKind.Tiny or LotKind.Coplanar ? random.Next(3) : 0;
        int[] scales = Array.ConvertAll(integers, _ => type == "long" ? 0 : kind == LotKind.Plain ? random.Next(3) : itemScale);
        if (type == "double")
            integers = Array.ConvertAll(integers, integer => (long)(double)integer);
        return new Lot(
            id,
            random.Next(3),
            integers,
            [.. integers.Zip(scales, (integer, scale) => integer * new decimal(1, 0, 0, isNegative: false, (byte)scale))],
            [.. integers.Zip(scales, (integer, scale) => Math.ScaleB(integer, -scale))],
            [.. integers.Zip(scales, (integer, scale) => new Rational(integer, BigInteger.Pow(type == "double" ? 2 : 10, scale)))]);
    }
}
