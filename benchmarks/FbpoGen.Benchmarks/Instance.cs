using System.Globalization;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Benchmarks;

/// <summary>
/// A synthetic instance, named FAMILY-BLOCKS-RANK-SIZE and then any of -lin, -sSEED, -mostK and -exactlyK. It maximizes a sum of
/// RANK products, each with a linear form on every block. SIZE is one number, or one per block as in 100000x12. The flag -kK allows
/// at most K in the last block, and -jK at most K in each of the others. With -bP, each block may spend P% of the total of its
/// items' costs, and with -cK, there are K random pairs of items in the first block that exclude each other.
/// </summary>
internal sealed class Instance
{
    private readonly int _percent;
    private readonly long[][] _costs;
    private readonly (int First, int Second)[] _clashes;

    public Instance(string name)
    {
        string[] parts = name.Split('-');
        int? Flag(string prefix) =>
            parts.Skip(4).FirstOrDefault(flag => flag.StartsWith(prefix, StringComparison.Ordinal)) is { } flag
            ? Parse(flag[prefix.Length..])
            : null;
        (Name, Rank, IsLinear) = (name, Parse(parts[2]), parts.Contains("lin"));
        (int reach, int draws) = parts[0] switch
        {
            "cube" => (100, 1),
            "ball" or "steep" or "slow" => (1000, 4),
            "lattice" => (2, 1),
            _ => throw new ArgumentException($"There is no family '{parts[0]}'."),
        };

        double? decay = parts[0] switch { "steep" => 1, "slow" => 0.5, _ => null };
        Coefficients =
            [.. Enumerable.Range(1, Rank).Select(i => decay is { } power ? (long)Math.Round(1000 / Math.Pow(i, power)) : 1)];
        int blocks = Parse(parts[1]);
        CountLimit? LimitOf(int block) =>
            (Flag("most") ?? Flag(block == blocks - 1 ? "k" : "j")) is { } most ? new CountLimit { AtMost = most }
            : Flag("exactly") is { } count ? CountLimit.Exactly(count)
            : null;
        Limits = [.. Enumerable.Range(0, blocks).Select(LimitOf)];

        int[] sizes = Array.ConvertAll(parts[3].Split('x'), Parse);
        var random = new SplitMix((ulong)(Flag("s") ?? 1));
        Weights = new long[blocks][][];
        for (int j = 0; j < Weights.Length; j++)
        {
            int size = sizes[Math.Min(j, sizes.Length - 1)];
            long linearScale = IsLinear ? checked((long)Math.Pow(25.0 * size, Weights.Length - 1)) : 0;
            Weights[j] = [.. Enumerable.Range(0, Dimension).Select(_ => new long[size])];
            for (int item = 0; item < size; item++)
            {
                for (int form = 0; form < Dimension; form++)
                {
                    for (int draw = 0; draw < draws; draw++)
                        Weights[j][form][item] +=
                            ((long)(random.Next() % (ulong)(2 * reach + 1)) - reach) * (form < Rank ? 1 : linearScale);
                }
            }
        }

        int Below(int end) => (int)(random.Next() % (ulong)end);
        _percent = Flag("b") ?? 0;
        _costs = _percent == 0 ? [] : Array.ConvertAll(Weights, forms => Array.ConvertAll(forms[0], _ => 10L + Below(991)));
        _clashes = [.. Enumerable.Range(0, Flag("c") ?? 0).Select(_ => (Below(sizes[0]), Below(sizes[0])))];
    }

    public string Name { get; }

    public int Rank { get; }

    /// <summary>Whether each block has a linear term too, as its last form.</summary>
    public bool IsLinear { get; }

    public int Dimension => Rank + (IsLinear ? 1 : 0);

    /// <summary>One for each product.</summary>
    public long[] Coefficients { get; }

    /// <summary>One or none for each block.</summary>
    public CountLimit?[] Limits { get; }

    /// <summary>By block, form and item.</summary>
    public long[][][] Weights { get; }

    public Problem ToProblem()
    {
        Block BlockOf(long[][] forms, int j) => new($"x{j + 1}", forms[0].Length) { Limits = Limits[j] is { } limit ? [limit] : [] };
        Block[] blocks = [.. Weights.Select(BlockOf)];
        Factor FactorOf(int block, int form) => new(blocks[block], Modeling.Weights.From(Weights[block][form]));
        IEnumerable<Term> products =
            Enumerable.Range(0, Rank).Select(form => new Term(Coefficients[form], [.. blocks.Select((_, j) => FactorOf(j, form))]));
        Constraint Cap(string name, Block block, IEnumerable<long> costs, long most) =>
            new(name, [new Term(new Factor(block, Modeling.Weights.From(costs)))], atMost: most);
        return new Problem(blocks, products.Concat(IsLinear ? blocks.Select((_, j) => new Term(FactorOf(j, Rank))) : []))
        {
            Constraints =
            [
                .. _costs.Select((costs, j) => Cap($"budget{j + 1}", blocks[j], costs, costs.Sum() * _percent / 100)),
                .. _clashes.Select((pair, k) => Cap(
                    $"clash{k + 1}", blocks[0], Weights[0][0].Select((_, item) => item == pair.First || item == pair.Second ? 1L : 0),
                    1)),
            ],
        };
    }

    public static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
