using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Formats.Polynomials;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

internal sealed class MaxCutCommand : SolvingCommand
{
    private readonly Argument<string> _graph;
    private readonly Option<string> _format;
    private readonly TableFlags _table;

    public MaxCutCommand()
        : base("maxcut", "Find a graph's heaviest cut.", "graph.txt --time-limit 60")
    {
        _graph = AddPath("GRAPH", "A rudy, DIMACS or Matrix Market graph, or - for standard input.");
        _format = AddChoice(
            "--format",
            "rudy|dimacs|edges|matrix",
            "The format. A plain list of edges and an adjacency matrix take the options of tables, such as --header.");
        _table = new TableFlags(this, isListed: false);
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        var given = new GraphOptions { Format = arguments.Choice<GraphFormat>(_format), Table = _table.Read(arguments) };
        InputFile file = terminal.Open(arguments.GetRequiredValue(_graph));
        Graph graph = new Advice(arguments, terminal).Read(file, () => GraphReader.Read(file, given));
        terminal.Log.Readings.Add(graph.ReadingOf(file));
        var side = new Block("side", graph.Vertices) { Labels = graph.Labels };
        return (options, token) =>
            Answer.Of(MaxCut.Solve(graph.Vertices, graph.Edges, options, token), "Cut", _ => side, graph.FirstNumber);
    }
}
