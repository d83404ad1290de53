using System.CommandLine;
using System.Diagnostics;
using FbpoGen.Applications;
using FbpoGen.Cli.Output;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Commands;

internal sealed class CellsCommand : SolvingCommand
{
    private readonly Option<bool> _affine;
    private readonly Option<bool> _list;
    private readonly TableArgument _table;

    public CellsCommand()
        : base(
            "cells",
            "Count the cells of the hyperplane arrangement that has one normal per row.",
            "lines.csv --affine --list",
            hasTasks: false)
    {
        _affine = AddSwitch("--affine", "The last column is the right-hand side.");
        _list = AddSwitch("--list", "List each cell as the sign of each row on it.");
        _table = new TableArgument(this);
    }

    protected override Job Prepare(ParseResult arguments, Terminal terminal)
    {
        Table normals = _table.Read(arguments, terminal).Table;
        (bool affine, bool list) = (arguments.GetValue(_affine), arguments.GetValue(_list));
        return (options, token) =>
        {
            CellsResult result = list ? Cells.List(normals, affine, options, token) : Cells.Count(normals, affine, options, token);
            Answer answer = Answer.Of(result, "Cells", _ => throw new UnreachableException(), firstNumber: 0);
            return list ? answer with { Cells = result.Signs } : answer;
        };
    }
}
