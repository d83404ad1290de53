using System.Numerics;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Solving;

/// <summary>Kinds of data that are hard on floating point, on presolve or on the leaf rule.</summary>
public enum DataKind
{
    Generic,
    Lattice,
    Sparse,
    Parallel,
    Dependent,
    NearlyDependent,
    Fractions,
    Doubles,
    Huge,
    Wide,
    NearTie,
    NearLattice,
    Positive,
}

/// <summary>Seeded synthetic problems.</summary>
internal sealed class RandomProblems(int seed)
{
    private static readonly int[][] SmallShapes =
        [[7], [5, 5], [6, 4], [2, 8], [7, 3], [3, 4, 3], [5, 2, 3], [3, 2, 3, 2], [2, 2, 2, 2, 2], [4, 0, 5], [1, 8]];
    private static readonly DataKind[] Kinds = Enum.GetValues<DataKind>();

    private readonly Random _random = new(seed);
    private int _widest = 400;

    public DataKind Kind { get; init; } = Kinds[seed % Kinds.Length];

    public bool Limits { get; init; }

    public bool Squares { get; init; }

    /// <summary>Whether every product has a factor on every block, which keeps the rank at the number of terms.</summary>
    public bool IsDense { get; init; }

    /// <summary>A problem of about ten variables, which brute force can solve.</summary>
    public Problem Small()
    {
        // Beyond the range of doubles, a solve takes thirty times as long as the others. So most stay within it.
        _widest = _random.Next(8) == 0 ? _widest : 20;
        return Create(SmallShapes[_random.Next(SmallShapes.Length)], _random.Next(1, 7));
    }

    public Problem Create(int[] sizes, int termCount)
    {
        bool allSpin = _random.Next(5) == 0;
        Block[] blocks =
        [
            .. sizes.Select((size, j) => CreateBlock($"x{j}", size, allSpin || _random.Next(3) == 0 ? Domain.Spin : Domain.Binary)),
        ];
        Rational[][][] items = Array.ConvertAll(sizes, size => Items(size, termCount));
        Factor FactorOf(int j, int t) =>
            new(blocks[j], Weights.From(items[j].Select(item => item[t])), !allSpin && _random.Next(4) == 0 ? Number() : 0);

        Sense sense = _random.Next(2) == 0 ? Sense.Maximize : Sense.Minimize;
        Term TermOf(int t)
        {
            if (Squares && (t == 0 || _random.Next(2) == 0))
            {
                Factor factor = FactorOf(_random.Next(Math.Min(2, sizes.Length)), t);
                return new Term(sense == Sense.Maximize ? 2 : -2, factor, factor);
            }

            Rational[] coefficients = [1, 1, -1, new Rational(3, 2)];
            return new Term(
                coefficients[_random.Next(4)],
                [.. Enumerable.Range(0, sizes.Length).Where(_ => IsDense || _random.Next(6) > 0).Select(j => FactorOf(j, t))]);
        }

        return new Problem(blocks, [.. Enumerable.Range(0, termCount).Select(TermOf)], sense);
    }

    private Block CreateBlock(string name, int size, Domain domain)
    {
        if (!Limits || size == 0)
            return new Block(name, size, domain);
        CountLimit Limit(int low, int[]? groups) => _random.Next(4) switch
        {
            0 => new CountLimit { AtMost = low + 1, Groups = groups },
            1 => new CountLimit { AtLeast = low, Groups = groups },
            2 => CountLimit.Exactly(low, groups),
            _ => new CountLimit { AtLeast = low, AtMost = low + 1, Groups = groups },
        };

        CountLimit overall = Limit(_random.Next(size / 2 + 2), null);
        CountLimit grouped = Limit(_random.Next(2), [.. Enumerable.Range(0, size).Select(_ => _random.Next(3))]);
        CountLimit[][] choices = [[], [overall], [overall], [grouped], [overall, grouped]];
        int[] Some() => _random.Next(6) == 0 ? [_random.Next(size)] : [];
        return new Block(name, size, domain) { Limits = choices[_random.Next(choices.Length)], Required = Some(), Forbidden = Some() };
    }

    private Rational[][] Items(int size, int terms)
    {
        Rational[][] items = [.. Enumerable.Range(0, size).Select(_ => Enumerable.Range(0, terms).Select(_ => Number()).ToArray())];
        Rational[] Scaled(Rational[] item, int scale) => Array.ConvertAll(item, weight => weight * scale);
        Rational tiny = new(1, BigInteger.Pow(10, _random.Next(3, 25)));
        return Kind switch
        {
            DataKind.Parallel =>
                Array.ConvertAll(items, _ => Scaled(items[_random.Next(Math.Min(size, 3 + size / 4))], _random.Next(-2, 3))),
            DataKind.Dependent => Array.ConvertAll(items, item => item.Select((_, t) => item[0] + t * item[^1]).ToArray()),
            DataKind.NearlyDependent =>
                Array.ConvertAll(
                    items, item => item.Select((weight, t) => item[0] * (t % 2 == 0 ? 1 : -1) + weight * tiny).ToArray()),
            _ => items,
        };
    }

    private Rational Number()
    {
        int small = _random.Next(-9, 10);
        int[] exponents = [-_widest, -Math.Min(30, _widest / 2), -1, 0, Math.Min(30, _widest / 2), _widest];
        return Kind switch
        {
            DataKind.Lattice => _random.Next(-1, 2),
            DataKind.Sparse => _random.Next(3) == 0 ? small : 0,
            DataKind.Fractions => new Rational(small, _random.Next(1, 13)),
            DataKind.Doubles => Numerics.Exact.FromDouble(_random.NextDouble() - 0.5),
            DataKind.Huge => new Rational((BigInteger)_random.NextInt64(long.MinValue, long.MaxValue) * _random.NextInt64(), 1),
            DataKind.Wide => small * Rational.Pow(10, exponents[_random.Next(exponents.Length)]),
            DataKind.NearTie => (2 * _random.Next(2) - 1) * 1_000_000_000_000_000_000 + small,
            DataKind.NearLattice => _random.Next(-2, 3) * 100_000_000_000_000_000 + small,
            DataKind.Positive => _random.Next(1, 51),
            _ => _random.Next(-100, 101),
        };
    }
}
