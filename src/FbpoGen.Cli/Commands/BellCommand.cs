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
    private readonly Option<string> _outcomes;
    private readonly Option<bool> _probabilities;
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
        _outcomes = AddOption<string>("--outcomes", "K", "The Collins-Gisin form with K outcomes: K − 1 rows or columns per setting.");
        _probabilities = AddSwitch(
            "--probabilities", "The table holds the coefficients of p(a, b, … | x, y, …): all outcome indices, then all settings.");
        _minimize = AddSwitch("--minimize", "Find the lower bound.");
        (_plot, _rank, _table) = (new PlotOption(this), new ApproximateRankOption(this), new TableArgument(this));
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        BellNotation notation = ReadNotation(arguments);
        LabeledTable input = _table.Read(arguments, terminal, hasMarginals: notation.HasMarginals);
        Func<Answer, Answer> withPlot = _plot.Prepare(arguments, input);
        Table table = _rank.Apply(input.Table, arguments);
        if (notation is { HasProbabilities: true, OutcomeCount: null })
            NoteUnlistedOutcomes(input, terminal);
        Block PartyOf(int party) => notation.HasProbabilities
            ? OutcomesAndSettings(input, party, notation.OutcomeCount)
            : input.BlockOf(party, $"party{party + 1}", notation.Domain);
        return (options, token) =>
        {
            var answer = Answer.Of(Bell.LocalBound(table, notation, options, token), "Value", PartyOf, input.FirstNumber);
            bool mayApproximate = notation is { HasProbabilities: false, OutcomeCount: null };
            return withPlot(mayApproximate ? _rank.Advise(answer, table, arguments) : answer);
        };
    }

    // An item for each outcome a of each setting x, named a|x.
    private static Block OutcomesAndSettings(LabeledTable input, int party, int? outcomeCount)
    {
        int listed = input.Table.Shape[party], settingMode = input.Table.Shape.Count / 2 + party;
        string[] labels =
        [
            .. from setting in Enumerable.Range(0, input.Table.Shape[settingMode])
               from outcome in Enumerable.Range(0, outcomeCount ?? listed)
               let name = outcome < listed ? input.LabelOf(party, outcome) : $"{outcome + input.FirstNumber}"
               select $"{name}|{input.LabelOf(settingMode, setting)}",
        ];
        return new Block($"party{party + 1}", labels.Length) { Labels = labels };
    }

    private static void NoteUnlistedOutcomes(LabeledTable input, Terminal terminal)
    {
        IReadOnlyList<int> shape = input.Table.Shape;
        int[] counts = [.. shape.Take(shape.Count / 2)];
        if (shape.Count % 2 == 0 && counts.Length > 1 && counts.Min() < Math.Max(2, counts.Max()))
        {
            terminal.NoteOnInput(
                $"{input.Readings[0].FileName}: The parties have {string.Join(" and ", counts)} outcomes here. "
                + "If there are more, whose coefficients are all zero, give their number with --outcomes.");
        }
    }

    private BellNotation ReadNotation(ParseResult arguments)
    {
        (int? outcomes, bool hasProbabilities) = (arguments.Count(_outcomes), arguments.GetValue(_probabilities));
        bool hasManyOutcomes = outcomes is not null || hasProbabilities;
        if (outcomes == 1)
            throw _outcomes.Refusal("a whole number above 1", "1");
        if (hasManyOutcomes && arguments.Choice(_domain) == "spin")
            throw new InputException($"{(hasProbabilities ? _probabilities.Name : _outcomes.Name)} does not go with --domain spin.");
        if (hasProbabilities && (arguments.GetValue(_marginals) || _plot.IsGiven(arguments)))
            throw new InputException("--probabilities goes with neither --marginals nor --plot.");
        return new BellNotation
        {
            HasMarginals = arguments.GetValue(_marginals),
            Domain = hasManyOutcomes || arguments.Choice(_domain) == "binary" ? Domain.Binary : Domain.Spin,
            Sense = arguments.GetValue(_minimize) ? Sense.Minimize : Sense.Maximize,
            OutcomeCount = outcomes,
            HasProbabilities = hasProbabilities,
        };
    }
}
