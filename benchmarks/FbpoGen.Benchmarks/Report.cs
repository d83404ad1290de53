namespace FbpoGen.Benchmarks;

/// <summary>Prints Markdown tables, a row as soon as it is measured.</summary>
internal static class Report
{
    public static void Table(string title, string[] headers, IEnumerable<string[]> rows)
    {
        Console.WriteLine($"\n## {title}\n");
        foreach (string[] row in rows.Prepend(Array.ConvertAll(headers, _ => "---")).Prepend(headers))
            Console.WriteLine($"| {string.Join(" | ", row)} |");
    }

    public static string Time(double seconds) => seconds switch
    {
        < 1e-5 => $"{seconds * 1e6:F1} µs",
        < 0.001 => $"{seconds * 1e6:F0} µs",
        < 0.01 => $"{seconds * 1000:F1} ms",
        < 1 => $"{seconds * 1000:F0} ms",
        < 100 => $"{seconds:F1} s",
        _ => $"{seconds:F0} s",
    };
}
