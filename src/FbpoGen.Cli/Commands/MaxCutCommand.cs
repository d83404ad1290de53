using System.CommandLine;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Formats.Polynomials;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Cli.Commands;

internal sealed class MaxCutCommand : SolvingCommand
{
    private readonly Argument<string> _graph;

    public MaxCutCommand()
        : base("maxcut", "Find a graph's heaviest cut.", "graph.txt --time-limit 60") =>
        _graph = AddPath("GRAPH", "A rudy edge list or a Matrix Market adjacency matrix, or - for standard input.");

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        (int vertices, List<(int, int, Rational)> edges) = EdgeListReader.ReadGraph(
            terminal.Open(arguments.GetRequiredValue(_graph)));
        return (options, token) =>
            Answer.Of(MaxCut.Solve(vertices, edges, options, token), "Cut", _ => new Block("side", vertices), firstNumber: 1);
    }
}
