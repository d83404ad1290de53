namespace Cinema;

/// <summary>
/// Made-up embeddings, the same on every run. Like learned ones, their first dimensions matter far more than their last.
/// </summary>
public static class SyntheticData
{
    public static Screening Screening(int viewers, int films, int mostFilms)
    {
        var random = new Random(1);
        float Bell() => random.NextSingle() + random.NextSingle() + random.NextSingle() - 1.5f;
        float[] Embedding() => [.. Enumerable.Range(1, Cinema.Screening.Dimensions).Select(k => 2 * Bell() / MathF.Sqrt(k))];
        return new Screening
        {
            Audience = [.. Enumerable.Range(1, viewers).Select(id => new Viewer(id, Embedding()))],
            Slate = [.. Enumerable.Range(1, films).Select(id => new Film($"F{id}", Embedding()))],
            MostFilms = mostFilms,
        };
    }
}
