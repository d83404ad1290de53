using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Lowering;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator;

/// <summary>Puts the terms of a sound problem together, and warns about what the whole will cost.</summary>
internal static class StructureReader
{
    // Where Search is out of reach, Relax may still prove data with a falling spectrum, but not past so many factors in all, or so
    // many in one product.
    private const int MostFactors = 512, LongestProduct = 6;

    public static Structure Read(ReadingContext context, Location name, List<DeclaredBlock> blocks, LoweredTerm[] methods)
    {
        ReportUnusedBlocks(context, blocks, methods);
        LoweredTerm[] terms = [.. methods.Where(method => !method.Model.IsConstraint)];
        string? general = ReportGeneralTerms(context, terms);

        long count = terms.Sum(term => (long)term.Products.Count * (term.Model.Repeat?.Constant ?? 1));
        long factors =
            terms.Sum(term => term.Products.Sum(product => (long)product.Factors.Count) * (term.Model.Repeat?.Constant ?? 1));
        bool hasLongProduct = terms.Any(term => term.Products.Any(product => product.Factors.Count > LongestProduct));
        bool isBeyondRelax = hasLongProduct || factors > MostFactors;
        bool repeatsTooOften = terms.Any(term => term.Model is { Copies: null, Repeat.Constant: not null });
        if (count > Combiner.MostProducts || repeatsTooOften)
        {
            // A linear objective is easy, however many products it has.
            bool isLinear = terms.All(term => term.Products.All(product => product.Factors.Count <= 1));
            if (isBeyondRelax && !isLinear)
                context.Findings.Report(Rules.OutOfReach, name, context.Type.Name, $"{count} products");
            return new Structure(new([]), new([]), general ?? "too many products");
        }

        Product[] products =
        [
            .. from term in terms
               from repetition in Enumerable.Range(0, term.Model.Copies ?? 0)
               from product in term.Products
               select product.At(repetition),
        ];
        if (products.Any(product => product.Square is not null))
            general ??= "a square";
        Structure structure = Combiner.Combine(products, blocks.Count, general);
        if (isBeyondRelax && Obstacle(structure, blocks, products) is { } obstacle)
            context.Findings.Report(Rules.OutOfReach, name, context.Type.Name, obstacle);
        return structure;
    }

    private static void ReportUnusedBlocks(ReadingContext context, List<DeclaredBlock> blocks, LoweredTerm[] methods)
    {
        foreach (DeclaredBlock block in blocks.Where((_, index) => !methods.Any(method => method.Model.Arguments.Contains(index))))
        {
            context.Findings.Report(
                Rules.UnusedBlock, block.Member.Locations[0], block.Member.Name,
                $"Selection<{block.ItemType!.Short()}> {block.Model.Parameter}");
        }
    }

    // Reports the terms whose shape only the data settles. Gives the first reason why no chain can be specialized, if there is one.
    private static string? ReportGeneralTerms(ReadingContext context, LoweredTerm[] terms)
    {
        string? general = terms.Any(term => term.IsRatio) ? "a ratio" : null;
        foreach (LoweredTerm term in terms)
        {
            if (term.Products.SelectMany(product => product.Factors).FirstOrDefault(factor => !factor.IsForm) is { } open)
            {
                bool isTable = open.Kind == FactorKind.Table;
                general ??= isTable ? "a table" : "products that are counted at run time";
                string cause = isTable ? "gives a table whose rank depends on the data" : "gives as many products as the data says";
                context.Findings.Report(Rules.GeneralSolver, open.Origin, open.Origin, cause, context.Type.Name);
            }
            else if (term.Model.Repeat is { Constant: null })
            {
                general ??= "a term whose repetitions are counted at run time";
                context.Findings.Report(
                    Rules.GeneralSolver, term.Syntax.Identifier.GetLocation(), term.Model.Name,
                    "is repeated as often as a member says", context.Type.Name);
            }
        }

        return general;
    }

    // What puts the problem out of the reach of Search, if anything does.
    private static string? Obstacle(Structure structure, List<DeclaredBlock> blocks, Product[] products)
    {
        // Squares are solved over two copies of their block, and each adds a dimension to both.
        int squares = products.Where(product => product.Square is not null)
            .GroupBy(product => product.Factors[0].Blocks[0], product => product.Factors[0].Key)
            .Select(forms => forms.Distinct().Count())
            .DefaultIfEmpty()
            .Max();
        if (ChainShape.AreBeyondSearch([squares]))
            return $"{squares} squares on one block";
        if (structure.Shape(blocks.Select(block => block.Model)) is not { } shape)
            return structure.CouplesBlocks ? $"{structure.Products.Count} products over {blocks.Count} blocks" : null;
        return shape.IsBeyondSearch ? $"a worst case of {shape.Cost}" : null;
    }
}
