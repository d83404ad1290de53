using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

/// <summary>The commands that find one submatrix of a table by its sum.</summary>
internal sealed class PatternCommand : SolvingCommand
{
    private readonly string _valueName;
    private readonly Func<Table, SolveOptions, CancellationToken, SubmatrixResult> _find;
    private readonly TableArgument _table;
    private readonly ApproximateRankOption _rank;
    private readonly PlotOption _plot;

    private PatternCommand(
        string name,
        string summary,
        string example,
        string valueName,
        Func<Table, SolveOptions, CancellationToken, SubmatrixResult> find)
        : base(name, summary, example)
    {
        (_valueName, _find, _plot) = (valueName, find, new PlotOption(this));
        _rank = new ApproximateRankOption(this);
        _table = new TableArgument(this);
    }

    public static PatternCommand Submatrix() => new(
        "submatrix", "Find the submatrix or subtensor with the largest sum.", "margins.csv --plot best.png", "Sum",
            Patterns.MaxSumSubmatrix);

    public static PatternCommand CutNorm() => new(
        "cutnorm", "Find the cut norm: the largest magnitude of a submatrix's sum.", "matrix.mtx --gap 1%", "Cut norm",
            Patterns.CutNorm);

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        LabeledTable input = _table.Read(arguments, terminal);
        Func<Answer, Answer> withPlot = _plot.Prepare(arguments, input);
        Table table = _rank.Apply(input.Table, arguments);
        return (options, token) =>
        {
            var answer = Answer.Of(
                _find(table, options, token), _valueName, mode => input.BlockOf(mode, table.Core.NameOf(mode)), input.FirstNumber);
            return withPlot(_rank.Advise(answer, table, arguments));
        };
    }
}
