using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

internal sealed class BicliqueCommand : SolvingCommand
{
    private readonly Option<string> _minRows;
    private readonly Option<string> _minColumns;
    private readonly PlotOption _plot;
    private readonly TableArgument _table;

    public BicliqueCommand()
        : base("biclique", "Find the heaviest submatrix with no zero or absent entry.", "animals.csv --output best.csv")
    {
        _minRows = AddOption<string>("--min-rows", "N", "The fewest rows that it may have.");
        _minColumns = AddOption<string>("--min-columns", "N", "The fewest columns that it may have.");
        (_plot, _table) = (new PlotOption(this), new TableArgument(this));
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        (int? rows, int? columns) = (arguments.Count(_minRows), arguments.Count(_minColumns));
        LabeledTable input = _table.Read(arguments, terminal);
        Func<Answer, Answer> withPlot = _plot.Prepare(arguments, input);
        Table table = input.Table;
        return (options, token) =>
        {
            SubmatrixResult result = rows is null && columns is null
                ? Patterns.HeaviestBiclique(table, options, token)
                : Patterns.HeaviestBicliqueWithMinSize(table, rows ?? 1, columns ?? 1, options, token);
            return withPlot(Answer.Of(result, "Weight", mode => input.BlockOf(mode, table.Core.NameOf(mode)), input.FirstNumber));
        };
    }
}
