using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Cli.Output.Plots;
using FbpoGen.Formats.Tables;

namespace FbpoGen.Cli.Commands;

internal sealed class PlotOption(ToolCommand command)
{
    private readonly Option<string> _path =
        command.AddOption<string>("--plot", "FILE", "Draw the reordered table, with what was found outlined, as .png or .svg.");

    public bool IsGiven(ParseResult arguments) => arguments.GetValue(_path) is not null;

    /// <summary>Checks the option now, and returns what adds the plot to an answer.</summary>
    public Func<Answer, Answer> Prepare(ParseResult arguments, LabeledTable table)
    {
        if (arguments.GetValue(_path) is not { } path)
            return answer => answer;
        OutputFile.CheckPlace(path);
        if (Path.GetExtension(path).ToUpperInvariant() is not (".PNG" or ".SVG"))
            throw _path.Refusal("a name that ends in .png or .svg", path);
        if (table.Table.Shape.Count < 2)
            throw new InputException("--plot needs a table with at least two modes.");
        return answer => answer with { Draw = () => TablePlot.Save(new ReorderedTable(table, answer.Choices), answer, path) };
    }
}
