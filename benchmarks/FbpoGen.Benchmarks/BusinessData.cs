using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Benchmarks;

/// <summary>
/// Seeded, synthetic problems on two blocks, with the ties, zeros and lopsided magnitudes of business data. A name is
/// KIND-RANK-SIZE-LIMIT, and then perhaps -sSEED and -doubles. SIZE is one number, or two as in 2000x60. LIMIT is none, mostK or
/// exactlyK for both blocks, lastK for at most K in the second, or groupsK for exactly one in each of K groups of both. With
/// -doubles, each weight is the double nearest to a hundredth of its whole number.
/// </summary>
internal sealed class BusinessData
{
    private const long Penalty = 1_000_000_000, Epoch = 1_700_000_000;

    private readonly Block _x, _y;
    private readonly int _rank;
    private readonly bool _isInDoubles;
    private SplitMix _random;

    private BusinessData(string[] parts)
    {
        int[] sizes = Array.ConvertAll(parts[2].Split('x'), Instance.Parse);
        (_x, _y) = (BlockOf("x", sizes[0], parts[3]), BlockOf("y", sizes[^1], parts[3]));
        _rank = Instance.Parse(parts[1]);
        _isInDoubles = parts[^1] == "doubles";
        _random = new SplitMix(parts is [_, _, _, _, ['s', .. var seed], ..] ? (ulong)Instance.Parse(seed) : 1);
    }

    public static string[] Kinds { get; } =
        ["ratings", "costs", "prices", "banned", "penalties", "cheapest", "ties", "sales", "onehot", "empty", "skewed", "times"];

    /// <summary>The inputs that are known for stalling a solver: ties, an offset, skew and large penalties.</summary>
    public static string[] Cliffs { get; } =
    [
        "cheapest-3-200-exactly5", "cheapest-3-20000-exactly5", "cheapest-2-100000-exactly5", "times-3-1000-none",
        "skewed-4-200-exactly10", "banned-4-2000x60-last10-s1", "banned-4-2000x60-last10-s2",
    ];

    public static bool IsName(string name) => Kinds.Contains(name.Split('-')[0]);

    /// <summary>Two kinds need a rank of 3.</summary>
    public static int LeastRankOf(string kind) => kind is "banned" or "times" ? 3 : 2;

    public static Problem Create(string name)
    {
        string[] parts = name.Split('-');
        var data = new BusinessData(parts);
        (IEnumerable<Term> terms, Sense sense) = parts[0] switch
        {
            "ratings" => (data.Ratings(), Sense.Maximize),
            "costs" => (data.Costs(), Sense.Minimize),
            "prices" => (data.Prices(), Sense.Maximize),
            "banned" => (data.Banned(), Sense.Maximize),
            "penalties" => (data.Penalties(sign: -1), Sense.Maximize),
            "cheapest" => (data.Penalties(sign: 1), Sense.Minimize),
            "ties" => (data.Ties(), Sense.Minimize),
            "sales" => (data.Sales(), Sense.Maximize),
            "onehot" => (data.OneHot(), Sense.Maximize),
            "empty" => (data.Empty(), Sense.Maximize),
            "skewed" => (data.Skewed(), Sense.Minimize),
            "times" => (data.Times(), Sense.Maximize),
            _ => throw new ArgumentException($"There is no kind '{parts[0]}'."),
        };
        return new Problem([data._x, data._y], terms, sense);
    }

    private static Block BlockOf(string name, int size, string limit)
    {
        string kind = limit.TrimEnd("0123456789".ToCharArray());
        int count = kind == limit ? 0 : Instance.Parse(limit[kind.Length..]);
        CountLimit[] limits = kind switch
        {
            "none" => [],
            "most" => [new CountLimit { AtMost = count }],
            "last" => name == "y" ? [new CountLimit { AtMost = count }] : [],
            "exactly" => [CountLimit.Exactly(count)],
            "groups" => [CountLimit.Exactly(1, [.. Enumerable.Range(0, size).Select(item => item % count)])],
            _ => throw new ArgumentException($"There is no limit '{limit}'."),
        };
        return new Block(name, size) { Limits = limits };
    }

    private Factor Form(Block block, Func<int, long> weight)
    {
        IEnumerable<long> weights = Enumerable.Range(0, block.Size).Select(weight);
        return new Factor(block, _isInDoubles ? Weights.From(weights.Select(whole => whole / 100.0)) : Weights.From(weights));
    }

    private Factor Count(Block block) => Form(block, _ => 1);

    private static long[] Draw(Block block, Func<int, long> value) => [.. Enumerable.Range(0, block.Size).Select(value)];

    private static IEnumerable<Term> Each(int count, Func<int, Term> term) => Enumerable.Range(0, count).Select(term);

    private long Between(long least, long most) => least + (long)(_random.Next() % (ulong)(most - least + 1));

    private double Normal() => Enumerable.Range(0, 3).Sum(_ => _random.NextSigned());

    private long Stars(int item) => Between(1, 5);

    // Stars from 1 to 5 for taste and for quality, against what an average pair would give.
    private IEnumerable<Term> Ratings() =>
        [.. Each(_rank - 1, _ => new Term(Form(_x, Stars), Form(_y, Stars))), new Term(-9 * (_rank - 1), Count(_x), Count(_y))];

    // Stars alone, of which the least sum is wanted.
    private IEnumerable<Term> Costs() => Each(_rank, _ => new Term(Form(_x, Stars), Form(_y, Stars)));

    // A campaign: response rates times margins, less postage for each pair and a cost for each offer.
    private IEnumerable<Term> Prices() => Campaign(_rank - 1);

    private IEnumerable<Term> Campaign(int channels) =>
    [
        .. Each(channels, _ => new Term(Form(_x, _ => Between(1, 199)), Form(_y, _ => Between(10, 59)))),
        new Term(-10 * channels, Form(_x, _ => Between(50, 299)), Count(_y)),
        new Term(-_x.Size / 2, Form(_y, _ => Between(1, 999))),
    ];

    // A campaign in which some segments must not get some offers, written as large penalties.
    private IEnumerable<Term> Banned()
    {
        Term[] campaign = [.. Campaign(1)];
        double Appeal(int offer) => (double)(180 * campaign[0].Factors[1].Weights[offer] - campaign[^1].Factors[0].Weights[offer]);
        int[] best = [.. Enumerable.Range(0, _y.Size).OrderByDescending(Appeal)];
        Term Ban(int k) => new(-Penalty, Form(_x, item => item % 40 == k ? 1 : 0), Form(_y, offer => offer == best[k] ? 1 : 0));
        return [.. campaign, .. Each(_rank - 2, Ban)];
    }

    // Stars, and penalties that most items do not have.
    private IEnumerable<Term> Penalties(int sign) => [new Term(Form(_x, Stars), Form(_y, Stars)), .. SparseTerms(_rank - 1, sign)];

    private IEnumerable<Term> SparseTerms(int count, int sign)
    {
        long Sparse(int item) => Between(1, 10) <= 3 ? Between(1, 1000) : 0;
        return Each(count, _ => new Term(sign, Form(_x, Sparse), Form(_y, Sparse)));
    }

    // Likewise, with two kinds of stars that run against each other, so that the terms' ranges prove nothing.
    private IEnumerable<Term> Ties()
    {
        (long[] first, long[] second) = (Draw(_x, Stars), Draw(_y, Stars));
        return
        [
            new Term(Form(_x, item => first[item]), Form(_y, item => second[item])),
            new Term(Form(_x, item => 6 - first[item]), Form(_y, item => 7 - second[item])),
            .. SparseTerms(_rank - 2, sign: 1),
        ];
    }

    // Customers of very different sizes, each with nearly the same mix of purchases, against margins and costs that nearly balance.
    private IEnumerable<Term> Sales()
    {
        long[] sizes = Draw(_x, _ => 1 + (long)Math.Exp(5 + 2 * Normal()));
        Factor Purchases() => Form(_x, item => sizes[item] * Between(950, 1050));
        return Each(_rank, k => new Term(k == 0 ? 1 - _rank : 1, Purchases(), Form(_y, _ => Between(95, 105))));
    }

    // Each item of the first block is in one category, and each of the second is liked or disliked in each.
    private IEnumerable<Term> OneHot()
    {
        long[] category = Draw(_x, _ => Between(0, _rank - 1));
        return Each(_rank, k => new Term(Form(_x, item => category[item] == k ? 1 : 0), Form(_y, item => Stars(item) - 3)));
    }

    // No pair pays for itself, though the terms' ranges do not show it.
    private IEnumerable<Term> Empty() =>
    [
        .. Each(_rank - 1, _ => new Term(Form(_x, _ => Between(1, 99)), Form(_y, _ => Between(1, 99)))),
        new Term(1 - _rank, Form(_x, _ => Between(100, 150)), Form(_y, _ => Between(100, 150))),
    ];

    // Positive costs over many orders of magnitude.
    private IEnumerable<Term> Skewed()
    {
        long Cost(int item) => 1 + (long)Math.Exp(12 + 4 * Normal());
        return Each(_rank, _ => new Term(Form(_x, Cost), Form(_y, Cost)));
    }

    // For each chosen pair, a radius squared less the squared distance of their timestamps, of which each has rank − 2.
    private IEnumerable<Term> Times()
    {
        long[][] Stamps(Block block) => [.. Enumerable.Range(0, _rank - 2).Select(_ => Draw(block, _ => Epoch + Between(0, 3599)))];
        (long[][] first, long[][] second) = (Stamps(_x), Stamps(_y));
        IEnumerable<Term> Closeness(long[] t, long[] s) =>
        [
            new Term(Form(_x, item => 600 * 600 - t[item] * t[item]), Count(_y)),
            new Term(2, Form(_x, item => t[item]), Form(_y, item => s[item])),
            new Term(-1, Count(_x), Form(_y, item => s[item] * s[item])),
        ];
        return first.Zip(second, Closeness).SelectMany(terms => terms);
    }
}
