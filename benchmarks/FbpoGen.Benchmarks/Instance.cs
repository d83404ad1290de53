using System.Globalization;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Benchmarks;

/// <summary>
/// A synthetic instance, named FAMILY-BLOCKS-RANK-SIZE and then any of -lin, -sSEED, -mostK and -exactlyK. It maximizes a sum of
/// RANK products, each with a linear form on every block. SIZE is one number, or one per block as in 100000x12.
/// </summary>
internal sealed class Instance
{
    private readonly CountLimit[] _limits;

    public Instance(string name)
    {
        string[] parts = name.Split('-');
        int? Flag(string prefix) =>
            parts.Skip(4).FirstOrDefault(flag => flag.StartsWith(prefix, StringComparison.Ordinal)) is { } flag
            ? Parse(flag[prefix.Length..])
            : null;
        (Name, Rank, IsLinear) = (name, Parse(parts[2]), parts.Contains("lin"));
        _limits = Flag("most") is { } most
            ? [new CountLimit { AtMost = most }]
            : Flag("exactly") is { } count ? [CountLimit.Exactly(count)] : [];
        (int reach, int draws) = parts[0] switch
        {
            "cube" => (100, 1),
            "ball" => (1000, 4),
            "lattice" => (2, 1),
            _ => throw new ArgumentException($"There is no family '{parts[0]}'."),
        };

        int[] sizes = Array.ConvertAll(parts[3].Split('x'), Parse);
        var random = new SplitMix((ulong)(Flag("s") ?? 1));
        Weights = new long[Parse(parts[1])][][];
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
    }

    public string Name { get; }

    public int Rank { get; }

    /// <summary>Whether each block has a linear term too, as its last form.</summary>
    public bool IsLinear { get; }

    public int Dimension => Rank + (IsLinear ? 1 : 0);

    /// <summary>By block, form and item.</summary>
    public long[][][] Weights { get; }

    public Problem ToProblem()
    {
        Block[] blocks = [.. Weights.Select((forms, j) => new Block($"x{j + 1}", forms[0].Length) { Limits = _limits })];
        Factor FactorOf(int block, int form) => new(blocks[block], Modeling.Weights.From(Weights[block][form]));
        IEnumerable<Term> products =
            Enumerable.Range(0, Rank).Select(form => new Term([.. blocks.Select((_, j) => FactorOf(j, form))]));
        return new Problem(blocks, products.Concat(IsLinear ? blocks.Select((_, j) => new Term(FactorOf(j, Rank))) : []));
    }

    private static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
