using Cinema;

const int Viewers = 2000, Films = 500;
Console.WriteLine($"Synthetic data: {Viewers:N0} viewers and {Films} films, with embeddings of {Screening.Dimensions} dimensions.");

// A short slate is proved by picking its films one by one, and a long one by the relaxation.
foreach (int mostFilms in (int[])[8, 150])
{
    Screening.Solution best = SyntheticData.Screening(Viewers, Films, mostFilms).Solve();
    Console.WriteLine($"""

        At most {mostFilms} films: {best.Status}, by {best.Statistics.Method} in {best.Statistics.Elapsed.TotalSeconds:F2} s
          invite  {best.Audience.Count:N0} viewers
          show    {string.Join(", ", best.Slate.Take(8).Select(film => film.Title))}{(best.Slate.Count > 8 ? ", and so on" : "")}
          value   {best.Value:N1} = {best.Terms.Appeal:N1} appeal - {-best.Terms.Seats:N1} for seats
        """);
}
