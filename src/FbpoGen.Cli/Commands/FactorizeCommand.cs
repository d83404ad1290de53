using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Cli.Commands;

internal sealed class FactorizeCommand : SolvingCommand
{
    private readonly Option<string> _rank;
    private readonly Option<bool> _boolean;
    private readonly PlotOption _plot;
    private readonly ApproximateRankOption _approximateRank;
    private readonly TableArgument _table;

    public FactorizeCommand()
        : base("factorize", "Find the few submatrices of ones that approximate a table with the least squared error.",
            "animals.csv --rank 2 --boolean")
    {
        _rank = AddOption<string>("--rank", "T", "The number of submatrices, which are called components.");
        _rank.Required = true;
        _boolean = AddSwitch("--boolean", "Take the components' union, not their sum.");
        (_plot, _approximateRank, _table) = (new PlotOption(this), new ApproximateRankOption(this), new TableArgument(this));
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        int rank = arguments.Count(_rank)!.Value;
        LabeledTable input = _table.Read(arguments, terminal, allowsMissing: true);
        if (arguments.GetValue(_boolean))
            NoteOtherEntries(input, terminal);
        Func<Answer, Answer> withPlot = _plot.Prepare(arguments, input);
        Table table = _approximateRank.Apply(input.Table, arguments);
        int order = table.Shape.Count;
        return (options, token) =>
        {
            var answer = Answer.Of(
                arguments.GetValue(_boolean)
                    ? Factorization.Boolean(table, rank, options, token)
                    : Factorization.Binary(table, rank, options, token),
                "Squared error",
                j => input.BlockOf(j % order, $"component{j / order + 1}.{table.Core.NameOf(j % order)}"),
                input.FirstNumber);
            return withPlot(rank == 1 ? _approximateRank.Advise(answer, table, arguments) : answer);
        };
    }

    private static void NoteOtherEntries(LabeledTable input, Terminal terminal)
    {
        TableData core = input.Table.Core;
        if (core is not ListedTable && !core.CanBeDense)
            return;
        Weights entries = (core as ListedTable ?? core.ToDense()).Entries;
        bool IsOther(int place) => entries.Numerators.SignAt(place) != 0 && entries.Numerators[place] != entries.Denominator;
        foreach (int place in Enumerable.Range(0, entries.Count).Where(IsOther).Take(1))
        {
            terminal.NoteOnInput(
                $"{input.Readings[0].FileName}: --boolean is meant for entries of 0 and 1, but the table has "
                + $"{TextAnswer.Describe(entries[place])}. The error is taken against the entries as they are.");
        }
    }
}
