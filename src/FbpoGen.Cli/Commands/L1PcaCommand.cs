using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

internal sealed class L1PcaCommand : SolvingCommand
{
    private readonly Option<bool> _center;
    private readonly TableArgument _table;

    public L1PcaCommand()
        : base("l1pca", "Find the first L1 principal component of a table's rows.", "samples.csv --center")
    {
        _center = AddSwitch("--center", "Subtract each column's mean first.");
        _table = new TableArgument(this);
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        LabeledTable input = _table.Read(arguments, terminal, standardizes: false);
        ColumnScaling scaling = arguments.GetValue(_table.Standardize) ? ColumnScaling.Standardize
            : arguments.GetValue(_center) ? ColumnScaling.Center
            : ColumnScaling.None;
        return (options, token) =>
        {
            L1PcaResult result = L1Pca.FirstComponent(input.Table, scaling, options, token);
            return Answer.Of(result, "Value", _ => input.BlockOf(0, "rows", Domain.Spin), input.FirstNumber) with
            {
                Series = [new Series(
                    "direction", [.. result.Direction.Select((_, column) => input.LabelOf(1, column))], result.Direction)],
            };
        };
    }
}
