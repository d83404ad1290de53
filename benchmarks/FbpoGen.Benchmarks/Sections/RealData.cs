using FbpoGen.Benchmarks.Peers;
using FbpoGen.Benchmarks.Tool;
using FbpoGen.Formats;
using FbpoGen.Modeling;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>
/// The tool beside SCIP on other people's data, from the folder that FBPO_DATA names. The performance page says where each file is
/// published.
/// </summary>
internal sealed class RealData(InstalledTool tool, string folder)
{
    private const double Limit = 60;

    private static readonly (string File, int Rank)[] BinaryTables = [("zoo.txt", 3), ("votes_w_missing.txt", 3), ("lymp.txt", 2)];

    public static void Print()
    {
        if (Environment.GetEnvironmentVariable("FBPO_DATA") is not { } folder)
        {
            Console.WriteLine("\nThe real data are left out, since FBPO_DATA does not name their folder. See docs/performance.md.");
            return;
        }

        using var tool = new InstalledTool();
        var data = new RealData(tool, folder);
        Report.Table("Real data", ["Command", "Value", "Solve", "Whole process", $"SCIP, with {Limit} s"], data.ProofRows());
        Report.Table(
            "Boolean factorizations with 2 s", ["Table", "Rank 5: error, bound", "Rank 10: error, bound"],
            BinaryTables.Select(table => data.HighRankRow(table.File)));
    }

    private IEnumerable<string[]> ProofRows()
    {
        yield return ComponentRow("wine_data.csv", columns: 13, standardizes: true);
        yield return ComponentRow("breast_cancer.csv", columns: 30, standardizes: true);
        yield return ComponentRow("digits.csv.gz", columns: 64, standardizes: false);
        yield return Row("bell Wmat44.txt", path => [ScipModels.Bell(TableAt(path))]);
        yield return Row("maxcut g05_60.0", path => [ScipModels.MaxCut(GraphFile.Read(path))]);
        yield return Row("biclique lymp.txt", path => [ScipModels.Biclique(TableAt(path))]);
        foreach ((string file, int rank) in BinaryTables)
            yield return Row(
                $"factorize {file} --boolean --rank {rank}", path => [ScipModels.BooleanFactorization(TableAt(path), rank)]);
    }

    private string[] ComponentRow(string file, int columns, bool standardizes)
    {
        IEnumerable<string>[] Models(string path)
        {
            Table table = TableFile.Read(path, new TableOptions { Columns = $"1-{columns}" }).Table;
            return [ScipModels.L1Component(table, standardizes, isBinary: true), ScipModels.L1Component(table, standardizes, false)];
        }

        return Row($"l1pca {file} --columns 1-{columns} {(standardizes ? "--standardize" : "--center")}", Models);
    }

    // The command's second word is its file. Where SCIP has several models, the one that does best counts.
    private string[] Row(string command, Func<string, IEnumerable<string>[]> models)
    {
        if (Fetch(command.Split(' ')[1]) is not { } path)
            return [command, "no file", "", "", ""];
        ToolAnswer ours = ToolAnswer.Of(tool, $"{command} --time-limit {Limit}");
        Timing Best() => models(path).Select(model => Scip.Run(model, Limit, gap: 0))
            .MinBy(theirs => (double.IsNaN(theirs.Value), !theirs.IsProved, theirs.IsProved ? theirs.Seconds : theirs.Gap))!;
        string scip = Scip.Beside(ours.Solve, Best, command.StartsWith("factorize", StringComparison.Ordinal) ? -1 : 1);
        return [command, $"{ours.Solve.Value:#,0.##}", ours.Solve.WithGap(), Report.Time(ours.Process.Seconds), scip];
    }

    private string[] HighRankRow(string file)
    {
        string At(int rank)
        {
            ToolAnswer answer = ToolAnswer.Of(tool, $"factorize {file} --boolean --rank {rank} --time-limit 2");
            return $"{answer.Solve.Value}, {answer.Bound}";
        }

        return Fetch(file) is null ? [file, "no file", ""] : [file, At(5), At(10)];
    }

    private static Table TableAt(string path) => TableFile.Read(path).Table;

    // Copies a file to where the tool runs. Two of scikit-learn's start with a line of sizes and class names, which is left out.
    private string? Fetch(string name)
    {
        string source = Path.Combine(folder, name);
        if (!File.Exists(source))
            return null;
        if (name.EndsWith(".csv", StringComparison.Ordinal))
            return tool.Save(name, File.ReadLines(source).SkipWhile(line => line.Any(char.IsLetter)).Select(line => line + "\n"));
        string copy = tool.Save(name, []);
        File.Copy(source, copy, overwrite: true);
        return copy;
    }
}
