using System.CommandLine;
using FbpoGen.Cli.Output;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Commands;

/// <summary>Turns on the nearly-low-rank mode, or points it out once a table that it suits has gone unproved.</summary>
internal sealed class ApproximateRankOption(ToolCommand command)
{
    // Up to about this many indices on its short side, a matrix is solved exactly whatever its rank.
    private const int SmallSide = 44;

    private readonly Option<string> _rank = command.AddOption<string>(
        "--approximate-rank", "R|auto", "Solve the nearest table of rank R, and prove a bound for the table itself.");

    public Table Apply(Table table, ParseResult arguments)
    {
        if (arguments.GetValue(_rank) is null)
            return table;
        if (table.Core is FactoredTable)
            throw new InputException("--approximate-rank goes with a TABLE, not with --factors.");
        if (table.Core is SparseTable)
            throw new InputException(
                "--approximate-rank needs the sparse table in full, which is over the limit of 25 million entries.");
        return table.WithApproximateRank(arguments.GetValue(_rank) != "auto" ? arguments.Count(_rank)!.Value
            : table.FindApproximateRank() ?? throw new InputException(
                "The table is not close to any of rank 8 or less. Leave out --approximate-rank, or give it a rank."));
    }

    /// <summary>The answer, with advice if its solve was cut short on a rounded table.</summary>
    public Answer Advise(Answer answer, Table table, ParseResult arguments)
    {
        string? Advice() => RoundedRank(table) is { } found
            ? $"The table looks like a rounded one of rank {found}. With --approximate-rank {found}, the gap may be far smaller."
            : null;
        bool isCutShort = answer.Value != answer.Bound && answer.StopReason is StopReason.TimeLimit or StopReason.Cancelled;
        return isCutShort && arguments.GetValue(_rank) is null ? answer with { FindAdvice = Advice } : answer;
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
