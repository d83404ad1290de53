using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Commands;

internal sealed class L1PcaCommand : SolvingCommand
{
    private readonly Option<bool> _center;
    private readonly Option<string> _components;
    private readonly TableArgument _table;

    public L1PcaCommand()
        : base("l1pca", "Find the first L1 principal components of a table's rows.", "samples.csv --center")
    {
        _center = AddSwitch("--center", "Subtract each column's mean first.");
        _components = AddOption<string>("--components", "K", "Find K components, each the best for what the earlier ones leave.");
        _table = new TableArgument(this);
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        int? count = arguments.Count(_components);
        LabeledTable input = _table.Read(arguments, terminal, standardizes: false);
        ColumnScaling scaling = ColumnScaling.None;
        if (arguments.GetValue(_table.Standardize))
            scaling = ColumnScaling.Standardize;
        else if (arguments.GetValue(_center))
            scaling = ColumnScaling.Center;
        return (options, token) =>
        {
            IReadOnlyList<L1PcaResult> results = L1Pca.Components(input.Table, count ?? 1, scaling, options, token);
            return count is null
                ? AnswerOf(results[0], input, prefix: "")
                : Total([.. results.Select((result, k) => AnswerOf(result, input, $"component{k + 1}."))]);
        };
    }

    private static Answer AnswerOf(L1PcaResult result, LabeledTable input, string prefix) =>
        Answer.Of(result, "Value", _ => input.BlockOf(0, $"{prefix}rows", Domain.Spin), input.FirstNumber) with
        {
            Series = [new Series(
                $"{prefix}direction", [.. result.Direction.Select((_, column) => input.LabelOf(1, column))], result.Direction)],
        };

    // The sum is proved only if every component is. The first that is not says why.
    private static Answer Total(Answer[] components) =>
        (Array.Find(components, next => next.Value != next.Bound) ?? components[0]) with
        {
            Value = Exact.Sum(components, next => next.Value),
            Bound = Exact.Sum(components, next => next.Bound),
            CheckpointError = components.Select(next => next.CheckpointError).LastOrDefault(error => error is not null),
            Choices = [.. components.SelectMany(next => next.Choices)],
            Series = [.. components.SelectMany(next => next.Series)],
            Components = components,
        };
}
