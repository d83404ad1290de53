using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

internal sealed class BellCommand : SolvingCommand
{
    private readonly Option<bool> _marginals;
    private readonly Option<string> _domain;
    private readonly Option<bool> _minimize;
    private readonly PlotOption _plot;
    private readonly ApproximateRankOption _rank;
    private readonly TableArgument _table;

    public BellCommand()
        : base("bell", "Find a Bell inequality's local bound, for any number of parties.", "i3322.csv --marginals --domain binary")
    {
        _marginals = AddSwitch(
            "--marginals", "Fix each party's first variable at 1, so that the first row and column are marginals.");
        _domain = AddChoice("--domain", "spin|binary", "Outcomes are ±1 by default, or 0/1 as in the Collins-Gisin form.");
        _minimize = AddSwitch("--minimize", "Find the lower bound.");
        (_plot, _rank, _table) = (new PlotOption(this), new ApproximateRankOption(this), new TableArgument(this));
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        var notation = new BellNotation
        {
            HasMarginals = arguments.GetValue(_marginals),
            Domain = arguments.Choice(_domain) == "binary" ? Domain.Binary : Domain.Spin,
            Sense = arguments.GetValue(_minimize) ? Sense.Minimize : Sense.Maximize,
        };
        LabeledTable input = _table.Read(arguments, terminal, hasMarginals: notation.HasMarginals);
        Func<Answer, Answer> withPlot = _plot.Prepare(arguments, input);
        Table table = _rank.Apply(input.Table, arguments);
        return (options, token) =>
        {
            var answer = Answer.Of(
                Bell.LocalBound(table, notation, options, token),
                "Value",
                party => input.BlockOf(party, $"party{party + 1}", notation.Domain),
                input.FirstNumber);
            return withPlot(_rank.Advise(answer, table, arguments));
        };
    }
}
