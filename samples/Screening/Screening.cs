using FbpoGen;

namespace Cinema;

/// <summary>Someone who could be invited, with an embedding of their taste.</summary>
public sealed record Viewer(int Id, float[] Taste);

/// <summary>A film, with an embedding in the same space. Its inner product with a taste is how much that viewer likes it.</summary>
public sealed record Film(string Title, float[] Traits);

/// <summary>Whom to invite to a film festival, and what to show? Everyone who is invited sees the whole slate.</summary>
[FactorizedProblem]
public partial class Screening
{
    public const int Dimensions = 32;

    [Block]
    public required IReadOnlyList<Viewer> Audience { get; init; }

    [Block, Limit(AtMost = nameof(MostFilms))]
    public required IReadOnlyList<Film> Slate { get; init; }

    public required int MostFilms { get; init; }

    public double CostPerSeat { get; init; } = 2;

    [Term(Repeat = Dimensions)]
    private static double Appeal(Selection<Viewer> audience, Selection<Film> slate, int k) =>
        audience.Sum(v => v.Taste[k]) * slate.Sum(f => f.Traits[k]);

    [Term]
    private double Seats(Selection<Viewer> audience) => -CostPerSeat * audience.Count;
}
