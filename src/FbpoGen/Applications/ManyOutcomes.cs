using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Applications;

/// <summary>
/// A Bell inequality with any number of outcomes. Each party has a variable for each outcome of each setting, in that order, and a
/// limit lets one be chosen for each setting.
/// </summary>
/// <param name="Table">The coefficients, with a mode for each party.</param>
/// <param name="Widths">For each party, the number of variables that a setting has.</param>
/// <param name="Notation">
/// The notation. In the Collins-Gisin form, the last outcome has no variable, and is chosen by choosing none.
/// </param>
internal sealed record ManyOutcomes(Table Table, int[] Widths, BellNotation Notation)
{
    // The variable that stands for not measuring comes before those of the settings.
    private int First => Notation.HasMarginals ? 1 : 0;

    public static ManyOutcomes Of(Table table, BellNotation notation)
    {
        if (table.ApproximateRank is not null)
            throw new UnsuitableInputException("An approximate rank does not go with a number of outcomes, or with probabilities.");
        return notation.HasProbabilities ? OfProbabilities(table, notation) : OfCollinsGisin(table, notation);
    }

    public BellResult Solve(SolveClock clock)
    {
        Block[] parties = Array.ConvertAll(Indices.Below(Widths.Length), BlockOf);
        Outcome outcome = clock.Solve(new Problem(parties, Table.ToTerms(parties), Notation.Sense));
        return new BellResult(outcome, party => OutcomesOf(party, outcome.Chosen[party]));
    }

    private static ManyOutcomes OfCollinsGisin(Table table, BellNotation notation)
    {
        int width = notation.OutcomeCount!.Value - 1;
        bool Fits(bool hasMarginals) => table.Shape.All(size => (size - (hasMarginals ? 1 : 0)) % width == 0);
        if (Fits(notation.HasMarginals))
            return new ManyOutcomes(table, [.. table.Shape.Select(_ => width)], notation);
        string marginals = notation.HasMarginals ? ", after one for the marginals" : "";
        string otherwise = notation.HasMarginals ? "without" : "with";
        string advice = Fits(!notation.HasMarginals) ? $" That would fit {otherwise} marginals." : "";
        throw new UnsuitableInputException(
            $"With {width + 1} outcomes, each party has {width} indices for each setting{marginals}. "
            + $"But the table's shape is {TableData.Describe(table.Shape)}.{advice}");
    }

    private static ManyOutcomes OfProbabilities(Table table, BellNotation notation)
    {
        int parties = table.Shape.Count / 2;
        if (notation.HasMarginals)
            throw new UnsuitableInputException("A table of probabilities has no marginals of its own.");
        if (parties < 2 || table.Shape.Count % 2 != 0)
        {
            throw new UnsuitableInputException(
                "A table of probabilities has a mode for each party's outcome, and then one for each party's setting, which makes "
                + $"four for two parties. But its shape is {TableData.Describe(table.Shape)}.");
        }

        int listed = table.Shape.Take(parties).Max();
        if (listed > notation.OutcomeCount)
            throw new UnsuitableInputException($"The table has {listed} outcomes, which is more than {notation.OutcomeCount}.");

        // A list of entries does not show the last outcomes where all their coefficients are zero.
        int[] shape = [.. table.Shape.Select((size, mode) => mode < parties ? notation.OutcomeCount ?? size : size)];
        DenseTable padded = Scattering.Expand(table.ToDense().Complete(), shape, [.. table.Shape.Select(Indices.Below)]);
        DenseTable byParty = padded.WithModes([.. Indices.Below(parties).SelectMany(party => new[] { parties + party, party })]);
        int[] sizes = Array.ConvertAll(Indices.Below(parties), party => shape[party] * shape[parties + party]);
        return new ManyOutcomes(new Table(new DenseTable(sizes, byParty.Entries)), shape[..parties], notation);
    }

    // The marginals' variable is group 0 by itself.
    private Block BlockOf(int party)
    {
        int width = Widths[party];
        int[] groups = Array.ConvertAll(Indices.Below(Table.Shape[party]), index => (index + First * (width - 1)) / width);
        return new Block($"party{party + 1}", groups.Length)
        {
            Limits = [new CountLimit { AtLeast = Notation.HasProbabilities ? 1 : 0, AtMost = 1, Groups = groups }],
            Required = Indices.Below(First),
        };
    }

    private int[] OutcomesOf(int party, ulong[] chosen)
    {
        int width = Widths[party];
        int[] outcomes = [.. Enumerable.Repeat(width, (Table.Shape[party] - First) / width)];
        foreach (int index in Bits.ToIndices(chosen).Where(index => index >= First))
            outcomes[(index - First) / width] = (index - First) % width;
        return outcomes;
    }
}
