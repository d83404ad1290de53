using FbpoGen.Generator.Model;

namespace FbpoGen.Generator.Emit;

/// <summary>What hovering over Solve shows: the formula that was recognized, and what solving it costs.</summary>
internal static class Remarks
{
    private const int MostLines = 16;

    private const string ByData = "With many products, a proof on large blocks needs data with a few strong directions, "
        + "or a block that chooses few. Otherwise a time limit gives a good selection and a proved bound. "
        + "ToProblem().Explain() estimates the work for your data.";

    private const string Knapsack = "That is without the constraints. One that is more than a count can contain knapsack, "
        + "so no polynomial bound holds for the time. Optimal is still a proof.";

    public static IEnumerable<string> For(ProblemApi api, ChainShape? shape, DirectShape? direct)
    {
        yield return "<remarks>";
        string aim = api.Minimize ? "Minimizes" : "Maximizes";
        foreach (string line in Listing(aim, api.Terms).Concat(Listing("Subject to", api.Constraints)))
            yield return line;

        Structure structure = api.Structure;
        if (structure is { Combinations.Count: > 0, GeneralReason: null })
            yield return $"<para>Products that share factors are combined, which leaves {structure.Products.Count}.</para>";
        yield return $"<para>{Files.Xml(Cost(structure, shape))}</para>";
        if (!api.HasOnlyCounts)
            yield return $"<para>{Knapsack}</para>";
        string unless = api.HasOnlyCounts ? "" : ", unless such a constraint is in force";
        if (direct is not null)
            yield return $"<para>Small inputs go to a direct solver, which runs in machine integers{unless}.</para>";
        yield return "</remarks>";
    }

    private static IEnumerable<string> Listing(string heading, EquatableArray<TermModel> methods)
    {
        string[] formula = [.. methods.SelectMany(method => method.Formula)];
        string[] rest = formula.Length > MostLines ? [$"+ {formula.Length - MostLines} more"] : [];
        return methods.Count == 0
            ? []
            : [$"<para>{heading}:</para>", "<code>", .. formula.Take(MostLines).Select(Files.Xml), .. rest, "</code>"];
    }

    private static string Cost(Structure structure, ChainShape? shape)
    {
        if (shape is not null)
        {
            string levels = string.Join(", then ", shape.Levels.Select(level => $"{level.Name} (dimension {level.Dimension})"));
            return $"Levels: {levels}. Worst case without count limits: {shape.Cost}. "
                + (shape.IsBeyondSearch ? ByData : "The search usually does far less.");
        }

        return structure is { GeneralReason: null, CouplesBlocks: false }
            ? "No product joins two blocks, so each block's choice is read off from its own weights."
            : $"The general solver runs, because the problem has {structure.GeneralReason ?? "too many dimensions to unroll"}. "
                + ByData;
    }
}
