using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Commands;

/// <summary>Turns on the nearly-low-rank mode, or points it out for a table that needs it.</summary>
internal sealed class ApproximateRankOption(ToolCommand command)
{
    // Up to about this many indices on its short side, a matrix is solved exactly whatever its rank.
    private const int SmallSide = 44;

    private readonly Option<string> _rank = command.AddOption<string>(
        "--approximate-rank", "R|auto", "Solve the nearest table of rank R, and prove a bound for the table itself.");

    public Table Apply(Table table, ParseResult arguments, Terminal terminal, bool mayAdvise = true)
    {
        if (arguments.GetValue(_rank) is null)
        {
            if (mayAdvise && RoundedRank(table) is { } found)
            {
                terminal.Note($"The table looks like one of rank {found} that has been rounded, which makes its exact rank high. "
                    + $"With --approximate-rank {found} it is solved quickly, with a proved gap.");
            }

            return table;
        }

        if (table.Core is not DenseTable)
            throw new InputException("--approximate-rank goes with a TABLE, not with --factors.");
        return table.WithApproximateRank(arguments.GetValue(_rank) != "auto" ? arguments.Count(_rank)!.Value
            : table.FindApproximateRank() ?? throw new InputException(
                "The table is not close to any of rank 8 or less. Leave out --approximate-rank, or give it a rank."));
    }

    private static int? RoundedRank(Table table)
    {
        if (table.Core is not DenseTable dense || dense.Shape.Sum() - dense.Shape.Max() <= SmallSide
            || table.FindApproximateRank() is not { } rank)
            return null;

        // A few slices are enough to show that the exact rank is higher.
        var view = new Unfolding(dense.Shape, Array.IndexOf(dense.Shape, dense.Shape.Max()));
        var basis = new ExactBasis();
        for (int k = 0; k < view.Size && basis.Rank <= rank; k += 1 + view.Size / SmallSide)
            basis.Add(dense.Numerators.Pick(view.Positions([k])));
        return basis.Rank > rank ? rank : null;
    }
}
