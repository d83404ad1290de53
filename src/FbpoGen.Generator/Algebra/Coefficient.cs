using System.Globalization;

namespace FbpoGen.Generator.Algebra;

/// <summary>Plus or minus a quotient of constants.</summary>
internal sealed record Coefficient(bool IsNegative, IReadOnlyList<Leaf> Above, IReadOnlyList<Leaf> Below)
{
    public static Coefficient One { get; } = new(IsNegative: false, [], []);

    public static Coefficient MinusOne { get; } = One with { IsNegative = true };

    public int Size => Above.Count + Below.Count;

    public IEnumerable<Leaf> Leaves => Above.Concat(Below);

    public string Key => $"{(IsNegative ? '-' : '+')}{Sorted(Above)}/{Sorted(Below)}";

    /// <summary>A constant that could make the coefficient either positive or negative. One that occurs twice cannot.</summary>
    public Leaf? OfUnknownSign =>
        Leaves.Where(leaf => leaf.Sign is null).GroupBy(leaf => leaf.Key)
            .FirstOrDefault(same => same.Count() % 2 == 1)?.First();

    /// <summary>Meaningful only when <see cref="OfUnknownSign"/> is null.</summary>
    public int Sign => Leaves.Aggregate(IsNegative ? -1 : 1, (sign, leaf) => sign * (leaf.Sign ?? 1));

    public static Coefficient Of(Leaf constant) => One with { Above = [constant] };

    public static Coefficient Of(int literal)
    {
        string digits = Math.Abs((long)literal).ToString(CultureInfo.InvariantCulture);
        var leaf = new Leaf(digits, digits, digits) { Kind = LeafKind.Literal, Sign = literal == 0 ? 0 : 1 };
        return new(literal < 0, digits == "1" ? [] : [leaf], []);
    }

    public Coefficient Times(Coefficient other) =>
        new(IsNegative != other.IsNegative, [.. Above, .. other.Above], [.. Below, .. other.Below]);

    /// <summary>The part, without the sign, that is made of the leaves which pass a test.</summary>
    public Coefficient Part(Func<Leaf, bool> test) => new(IsNegative: false, [.. Above.Where(test)], [.. Below.Where(test)]);

    public Coefficient Without(Func<Leaf, bool> test) => Part(leaf => !test(leaf)) with { IsNegative = IsNegative };

    public Coefficient Inverse() => new(IsNegative, Below, Above);

    public Coefficient At(int repetition) =>
        new(IsNegative, [.. Above.Select(leaf => leaf.At(repetition))], [.. Below.Select(leaf => leaf.At(repetition))]);

    private static string Sorted(IEnumerable<Leaf> leaves) =>
        string.Concat(leaves.Select(leaf => $"({leaf.Key})").OrderBy(key => key, StringComparer.Ordinal));
}
