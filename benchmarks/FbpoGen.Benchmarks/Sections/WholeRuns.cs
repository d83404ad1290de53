using Bell;
using FbpoGen.Benchmarks.Tool;
using static FbpoGen.Benchmarks.Tool.Pieces;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>The tool from its start to its answer, on synthetic files.</summary>
internal static class WholeRuns
{
    private const int Side = 2000, Rank = 3;

    public static void Print()
    {
        using var tool = new InstalledTool();
        SaveInputs(tool);
        (string Name, string Command)[] cases =
        [
            ("Five variables", "solve tiny.json"),
            ("The 120-cell Bell inequality: 300 × 300 at rank 4, with 17-digit weights", "bell --factors cell.csv cell.csv"),
            ("The same as a table that is rounded to six decimals, with 20 s", "bell rounded-cell.csv --time-limit 20"),
            ("A random 44 × 44 Bell table of ±1", "bell signs.csv"),
            ("The 1,066,044 cells of all non-zero 0/1 vectors in dimension 6", "cells vectors.csv"),
            ("The best submatrix of a 2,000 × 2,000 table of rank 3, rounded to six digits", "submatrix rounded.csv"),
            ("The same with `--approximate-rank`", $"submatrix rounded.csv --approximate-rank {Rank}"),
            ("`ball-2-3-1000000`", "solve large.json"),
        ];
        Report.Table("The tool", ["Input", "Solve", "Whole process"], cases.Select(next =>
        {
            ToolAnswer answer = ToolAnswer.Of(tool, next.Command);
            return new[] { next.Name, answer.Solve.WithGap(), answer.Process.Cost };
        }));
    }

    private static void SaveInputs(InstalledTool tool)
    {
        void SaveTable(string name, int rows, int columns, Func<int, int, string> entry) =>
            tool.Save(name, Each(rows, row => List(columns, column => entry(row, column)) + "\n"));
        static double Dot(double[] left, double[] right) => left.Zip(right, (x, y) => x * y).Sum();

        tool.Save("tiny.json", FileOf(new Instance("cube-2-2-3x2")));
        tool.Save("large.json", FileOf(new Instance("ball-2-3-1000000")));
        double[][] cell = Solid.All[^1].Directions;
        SaveTable("cell.csv", cell.Length, cell[0].Length, (row, column) => $"{cell[row][column]:G17}");
        SaveTable("rounded-cell.csv", cell.Length, cell.Length, (row, column) => $"{Dot(cell[row], cell[column]):F6}");
        SaveTable("vectors.csv", 63, 6, (row, column) => $"{(row + 1) >> column & 1}");

        var random = new Random(1);
        SaveTable("signs.csv", 44, 44, (_, _) => $"{2 * random.Next(2) - 1}");
        double[][] points = Array.ConvertAll(new int[2 * Side], _ => Array.ConvertAll(new int[Rank], _ => random.NextDouble() - 0.5));
        SaveTable("rounded.csv", Side, Side, (row, column) => $"{Dot(points[row], points[Side + column]):G6}");
    }

    // For an instance whose coefficients are all 1, and that has no limits.
    private static IEnumerable<string> FileOf(Instance instance)
    {
        long[][][] weights = instance.Weights;
        string TermAt(int form) => Term([.. weights.Select((forms, block) => Factor(block, string.Join(',', forms[form])))]);
        return Problem(weights.Length, block => Block(block, weights[block][0].Length), instance.Rank, TermAt);
    }
}
